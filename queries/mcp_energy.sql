-- A site's long-term Weibull and annual energy by direction, from its short record and the references' long ones.
--
-- The last row is all directions. The row without a bin holds the hours in which
-- the lead reference has no direction. mwh is a bin's part of the year's yield,
-- before any losses.
--
-- :station            the site's id
-- :power_curve = [[3, 0], [5, 200], [8, 950], [11, 1900], [13, 2000], [25, 2000]]  [[m/s, kW], ...]; by default a made-up 2 MW turbine
-- :speed_factor = 1   from the site's height to the hub's, such as convert_height(1, 40, 100, 0.03) gives
-- :references = all   or their ids, with commas between
-- :method = pooled    pooled, gaussian, cvine, dvine, linear or variance_ratio
-- :from = 1900-01-01  the start of the long term; whole years keep the seasons in balance
-- :to = 2200-01-01    the first date after it
WITH chosen AS (
    SELECT id FROM stations
    WHERE id = :station OR :references = 'all' OR instr(',' || replace(:references, ' ', '') || ',', ',' || id || ',')
),
fit AS MATERIALIZED (
    SELECT mcp_fit(time, station, speed, direction, 'site=' || :station || ', method=' || :method) AS model
    FROM observations
    WHERE station IN chosen
      AND time >= coalesce((SELECT min(time) FROM observations WHERE station = :station), '')
      AND time <= coalesce((SELECT max(time) FROM observations WHERE station = :station), (SELECT min(time) FROM observations))
),
long_term AS MATERIALIZED (
    SELECT bin, speed * :speed_factor AS speed FROM fit, mcp_predict(model, 'from=' || :from || ', to=' || :to)
),
bins AS MATERIALIZED (
    SELECT bin, count(*) AS hours, 1.0 * count(*) / (SELECT count(*) FROM long_term) AS share,
           avg(speed) AS mean_speed, weibull_fit(speed) AS weibull
    FROM long_term GROUP BY bin
),
yields AS MATERIALIZED (
    SELECT *, share * annual_energy(weibull, :power_curve) AS mwh FROM bins
)
SELECT bin, lead_direction, hours, share, mean_speed, weibull ->> 'shape' AS shape, weibull ->> 'scale' AS scale, mwh, remark
FROM (
    SELECT coalesce(bin, 12) AS place, *, coalesce(sector_name(bin, 12), 'none') AS lead_direction, weibull ->> 'error' AS remark
    FROM yields
    UNION ALL
    SELECT 13, NULL, count(*), 1, avg(speed), weibull_fit(speed), (SELECT sum(mwh) FROM yields), 'all',
           (SELECT coalesce(model ->> 'error', (SELECT group_concat(value, '; ') FROM json_each(model, '$.warnings'))) FROM fit)
    FROM long_term
)
ORDER BY place;
