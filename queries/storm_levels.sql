-- Return levels from the peaks of independent storms, by the generalized Pareto distribution.
--
-- Speeds are rounded: whole m/s above 9 stand for winds above 9.5. So the fit's
-- threshold is put halfway between the storms' threshold and the least peak.
--
-- :station                the station's id
-- :years = [10, 50, 100]  a return period, or a JSON array of them
-- :quantile = 0.99        of the station's hours, as the threshold
-- :separation = 48        hours between storms
WITH storms AS (
    SELECT speed, per_year, (threshold + min(speed) OVER ()) / 2 AS threshold
    FROM storm_peaks(:station, 'quantile=' || :quantile || ', separation=' || :separation)
),
fit AS MATERIALIZED (
    SELECT gpd_fit(speed, 'threshold=' || threshold || ', per_year=' || per_year) AS model FROM storms
)
SELECT model ->> 'threshold' AS threshold, model ->> 'n' AS storms, model ->> 'shape' AS shape,
       years, speed, lower, upper, coalesce(model ->> 'error', model ->> '$.warnings[0]') AS remark
FROM fit LEFT JOIN return_levels(model, :years)
WHERE model IS NOT NULL;
