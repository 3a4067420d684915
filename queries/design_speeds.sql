-- The design speed of every station, with its 95 % interval, from annual maxima.
--
-- Gumbel is the usual choice for a record of a few decades or less, in which the
-- GEV's shape is poorly known. Where the two differ much, look at the report.
--
-- :years = 50      the return period
-- :series = speed  speed, gust, daily_speed or daily_gust
WITH fits AS MATERIALIZED (
    SELECT station, gumbel_fit(speed) AS gumbel, gev_fit(speed) AS gev, max(speed) AS highest, count(note) AS doubtful
    FROM block_maxima(NULL, 'series=' || :series)
    GROUP BY station
)
SELECT station, gumbel ->> 'n' AS years_of_record, highest,
       level.speed AS gumbel_speed, level.lower, level.upper, return_level(gev, :years) AS gev_speed,
       coalesce(gumbel ->> 'error', iif(doubtful, 'a storm''s peak may be lost: see note in block_maxima', NULL),
                gumbel ->> '$.warnings[0]', gev ->> '$.warnings[0]') AS remark
FROM fits LEFT JOIN return_levels(gumbel, :years) AS level
ORDER BY station;
