-- What if only part of the record is used? Each station's design speed from a period, and from all years.
--
-- :from        the first date of the period, YYYY-MM-DD
-- :to          the first date after it
-- :years = 50  the return period
WITH whole AS (
    SELECT station, count(*) AS n, return_level(gumbel_fit(speed), :years) AS speed
    FROM block_maxima GROUP BY station
),
part AS (
    SELECT station, count(*) AS n, return_level(gumbel_fit(speed), :years) AS speed
    FROM block_maxima(NULL, 'from=' || :from || ', to=' || :to) GROUP BY station
)
SELECT station, whole.n AS all_years, whole.speed AS all_speed, part.n AS period_years, part.speed AS period_speed,
       100 * (part.speed / whole.speed - 1) AS change_percent
FROM whole LEFT JOIN part USING (station)
ORDER BY station;
