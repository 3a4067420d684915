-- The stations whose design speed is above a given one, and how often each would exceed it.
--
-- A station that cannot be fitted is listed too, with the reason: it is not known to be below.
--
-- :speed           in m/s
-- :years = 50      the return period
-- :series = speed  speed, gust, daily_speed or daily_gust
WITH fits AS MATERIALIZED (
    SELECT station, gumbel_fit(speed) AS model FROM block_maxima(NULL, 'series=' || :series) GROUP BY station
)
SELECT id AS station, name, return_level(model, :years) AS design_speed,
       return_period(model, :speed) AS exceeded_every_years,
       iif(model IS NULL, 'no year is well enough covered', model ->> 'error') AS remark
FROM stations LEFT JOIN fits ON station = id
WHERE coalesce(design_speed > CAST(:speed AS REAL), TRUE)
ORDER BY design_speed DESC;
