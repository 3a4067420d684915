-- How often the 95 % interval of the 50-year level holds the true level, and how often that lies above it.
--
-- :samples = 1000  samples of each kind
WITH truths (family, truth, n) AS (VALUES
    ('gumbel', '{"family":"gumbel","location":15,"scale":2.2}', 14),
    ('gumbel', '{"family":"gumbel","location":15,"scale":2.2}', 40),
    ('gev', '{"family":"gev","location":15,"scale":2.5,"shape":-0.1}', 14),
    ('gev', '{"family":"gev","location":15,"scale":2.5,"shape":-0.1}', 40),
    ('frechet', '{"family":"frechet","scale":15,"shape":8}', 40),
    ('ft1', '{"family":"ft1","alpha":0.05,"pi":3,"tau":2,"per_year":12}', 170),
    ('weibull', '{"family":"weibull","shape":6,"scale":17}', 40),
    ('gpd', '{"family":"gpd","threshold":12.5,"scale":2.5,"shape":-0.1,"per_year":5}', 80)),
samples AS (
    SELECT family, truth, n, rounded, (draw - 1) / n AS k, iif(rounded, round(value), value) AS x
    FROM truths, (SELECT FALSE AS rounded UNION ALL SELECT TRUE), simulate(truth, n * :samples)),
methods (method) AS (VALUES ('mle'), ('lmoments')),
fits AS MATERIALIZED (
    SELECT family, n, rounded, k, return_level(truth, 50) AS level,
           coalesce(gumbel_fit(x, 'method=' || method) FILTER (WHERE family = 'gumbel'),
                    gev_fit(x, 'method=' || method) FILTER (WHERE family = 'gev'),
                    frechet_fit(x) FILTER (WHERE family = 'frechet'), ft1_fit(x, 'per_year=12') FILTER (WHERE family = 'ft1'),
                    weibull_fit(x) FILTER (WHERE family = 'weibull'),
                    gpd_fit(x, 'threshold=12.5, per_year=5') FILTER (WHERE family = 'gpd')) AS model
    FROM samples, methods WHERE method = 'mle' OR family IN ('gumbel', 'gev')
    GROUP BY family, n, method, rounded, k),
-- A fit with no likelihood maximum has only a bootstrap interval, whichever is wanted.
asked AS MATERIALIZED (
    SELECT fits.*, value AS wanted, iif(model ->> 'fallback' IS NULL, value, 'bootstrap') AS used
    FROM fits, json_each(iif(model ->> 'method' = 'mle', '["profile", "delta", "bootstrap"]', '["bootstrap"]'))),
intervals AS MATERIALIZED (
    SELECT family, n, model ->> 'method' AS method, wanted, rounded, level BETWEEN lower AND upper AS holds, level > upper AS above
    FROM asked, return_levels(model, 50, 'replicates=399, interval=' || used || ', seed=' || k))
SELECT family, n, method, wanted AS interval,
       round(100 * avg(holds) FILTER (WHERE NOT rounded), 1) AS "holds, unrounded",
       round(100 * avg(holds) FILTER (WHERE rounded), 1) AS "holds, 1 m/s",
       round(100 * avg(above) FILTER (WHERE NOT rounded), 1) AS "above, unrounded",
       round(100 * avg(above) FILTER (WHERE rounded), 1) AS "above, 1 m/s"
FROM intervals GROUP BY family, n, method, wanted;
