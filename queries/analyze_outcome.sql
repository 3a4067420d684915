-- Step of analyze, for result_runs: what a station's results lack and why, and what to mind in its record.
--
-- :station             the station's id
-- :series = speed      speed, gust, daily_speed or daily_gust
-- :min_coverage = 0.8  the share of a year that must have been observed
WITH years AS (SELECT * FROM result_coverage WHERE station = :station),
used AS (SELECT min(series) AS series, count(*) AS n, avg(speed) AS mean, max(speed) AS highest FROM years WHERE used),
fits AS (SELECT * FROM result_fits WHERE station = :station),
reasons (line) AS (
    SELECT 'no annual maxima: too little data: ' || iif(count(*) = 0, 'the station has no values of ' || :series,
               printf('no year is %g %% covered, and the best has %.1f %%', 100 * :min_coverage, 100 * max(coverage)))
    FROM years HAVING total(used) = 0
    UNION ALL
    SELECT 'no fit to annual maxima: ' || error FROM fits WHERE family = 'gumbel' AND error IS NOT NULL
    UNION ALL
    SELECT 'no ' || family || ' fit: ' || error FROM fits
    WHERE family IN ('gev', 'frechet') AND error IS NOT NULL AND (SELECT error IS NULL FROM fits WHERE family = 'gumbel')
    UNION ALL
    SELECT 'no directional speeds: ' || iif(count(*) = 0, 'they need hourly observations', max(error))
    FROM fits WHERE family = 't_copula' HAVING count(model) = 0
),
warnings (line) AS (
    SELECT note FROM years WHERE used AND note IS NOT NULL
    UNION ALL
    -- To leave out a quiet part of a year is harmless. To leave out a storm lowers the design speed.
    SELECT printf('the year from %s is left out, being %d %% covered, but it has %.1f m/s, above %s', block, 100 * coverage, speed,
                  iif(speed > highest, 'every maximum that is used', 'the mean of the maxima that are used'))
    FROM years JOIN used USING (series) WHERE NOT used AND speed > mean
    UNION ALL
    SELECT printf('the series %s has %d years, where %d are used', years.series, count(*), n)
           || iif(years.series LIKE 'daily%', ': see --series ' || years.series, '')
    FROM years, used WHERE coalesce(coverage >= :min_coverage, TRUE) GROUP BY years.series HAVING count(*) > n
)
SELECT CAST(:station AS TEXT) AS station,
       CASE WHEN NOT EXISTS (SELECT 1 FROM reasons) THEN 'complete'
            WHEN EXISTS (SELECT 1 FROM fits WHERE model IS NOT NULL) THEN 'partial'
            ELSE 'insufficient' END AS status,
       (SELECT group_concat(line, char(10)) FROM reasons) AS reason,
       (SELECT group_concat(line, char(10)) FROM warnings) AS warnings,
       series
FROM used;
