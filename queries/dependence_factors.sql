-- For every station, how much the wind pressure is overstated by taking its sectors to be independent.
--
-- The factor falls towards 1 as the return period grows, unless the strongest
-- storms sweep through several sectors.
--
-- :sectors = 16   the number of sectors
-- :margins = ft1  ft1, gev, gumbel or weibull
WITH fits AS MATERIALIZED (
    SELECT station, tcopula_fit(block, sector, speed, 'margins=' || :margins) AS model
    FROM sector_maxima(NULL, 'sectors=' || :sectors)
    GROUP BY station
)
SELECT station, model ->> 'n' AS months, model ->> 'df' AS df,
       dependence_factor(model, 1) AS factor_1, dependence_factor(model, 10) AS factor_10,
       dependence_factor(model, 50) AS factor_50, dependence_factor(model, 100) AS factor_100,
       coalesce(model ->> 'error', model ->> '$.warnings[0]') AS remark
FROM fits
ORDER BY station;
