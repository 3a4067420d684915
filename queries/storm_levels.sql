-- Return levels from the peaks of independent storms, by the generalized Pareto distribution.
--
-- :station                the station's id
-- :years = [10, 50, 100]  a return period, or a JSON array of them
-- :quantile = 0.99        of the station's hours, as the threshold
-- :separation = 48        hours between storms
WITH fit AS MATERIALIZED (
    SELECT gpd_fit(speed, 'threshold=' || threshold || ', per_year=' || per_year) AS model
    FROM storm_peaks(:station, 'quantile=' || :quantile || ', separation=' || :separation)
)
SELECT model ->> 'threshold' AS threshold, model ->> 'n' AS storms, model ->> 'shape' AS shape,
       years, speed, lower, upper, coalesce(model ->> 'error', model ->> '$.warnings[0]') AS remark
FROM fit LEFT JOIN return_levels(model, :years)
WHERE model IS NOT NULL;
