-- The chance that two stations exceed given speeds in the same block, under the lognormal and Burr–Gamma models.
--
-- Probabilities are per block. if_independent is what "both" would be if the
-- stations had nothing to do with each other. On the rows with quadrants mixed,
-- expected and observed count such blocks in the record: a check on the model.
--
-- :station            the first station's id
-- :speed              its speed, in m/s
-- :other              the second station's id
-- :other_speed        its speed, in m/s
-- :k = 1.3            the Burr–Gamma shape, or auto
-- :block = 10d        the length of a block
-- :series = speed     speed, gust, daily_speed or daily_gust
-- :from = 1800-01-01  the first day to use
-- :to = 2200-01-01    the first day not to use
WITH limits (id, above) AS (
    VALUES (CAST(:station AS TEXT), :speed), (CAST(:other AS TEXT), :other_speed)
),
maxima AS MATERIALIZED (
    SELECT station, block, speed, direction, speed > above AS exceeds
    FROM limits, block_maxima(id, 'block=' || :block || ', series=' || :series || ', from=' || :from || ', to=' || :to)
),
fits (model) AS MATERIALIZED (
    SELECT mln_fit(block, station, speed, direction) FROM maxima
    UNION ALL SELECT mgbg_fit(block, station, speed, direction, 'k=' || :k) FROM maxima
),
quadrants (quadrant, option) AS (
    VALUES ('mixed', ''), ('NE', 'quadrant=NE'), ('SE', 'quadrant=SE'), ('SW', 'quadrant=SW'), ('NW', 'quadrant=NW')
),
chances AS MATERIALIZED (
    SELECT model, quadrant,
           exceedance_all(model, json_object(CAST(:station AS TEXT), :speed), option) AS first,
           exceedance_all(model, json_object(CAST(:other AS TEXT), :other_speed), option) AS second,
           exceedance_all(model, (SELECT json_group_object(id, above) FROM limits), option) AS both
    FROM fits CROSS JOIN quadrants
)
SELECT model ->> 'family' AS model, quadrant, first, second, both, first * second AS if_independent,
       1 / (both * (model ->> 'per_year')) AS both_every_years,
       iif(quadrant = 'mixed', both * (model ->> 'n'), NULL) AS expected,
       iif(quadrant = 'mixed', (
           SELECT count(*) FROM (SELECT 1 FROM maxima WHERE exceeds AND direction NOTNULL GROUP BY block HAVING count(*) = 2)
       ), NULL) AS observed,
       coalesce(model ->> 'error', model ->> '$.warnings[0]') AS remark
FROM chances;
