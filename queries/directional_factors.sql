-- A station's design speed by sector, and its ratio to the all-direction speed, at several return periods.
--
-- Every sector carries the same risk, and together they are exceeded once in
-- the period. So the strongest sectors' factors pass 1. The dependence factor is
-- how much the all-direction pressure is overstated by ignoring the copula.
--
-- :station                   the station's id
-- :years = [1, 10, 50, 100]  the return periods
-- :sectors = 16              12 suits directions that are reported in steps of 10°
-- :margins = ft1             ft1, gev, gumbel or weibull
WITH fit AS MATERIALIZED (
    SELECT tcopula_fit(block, sector, speed, 'margins=' || :margins) AS model
    FROM sector_maxima(:station, 'sectors=' || :sectors)
),
periods AS MATERIALIZED (
    SELECT value AS years, model, dependence_factor(model, value) AS dependence_factor FROM fit, json_each(:years)
)
SELECT years, sector_name(variable, :sectors) AS sector, speed, factor, independent_speed,
       speed / factor AS all_direction_speed, dependence_factor,
       iif(model IS NULL, 'no month is well enough covered', coalesce(model ->> 'error', model ->> '$.warnings[0]')) AS remark
FROM periods LEFT JOIN directional_speeds(model, years)
ORDER BY years, variable;
