-- How often the tests of one variable reject a true model at the 5 % level.
--
-- :samples = 2000  samples of each kind
WITH truths (family, model, n) AS (VALUES
    ('gumbel', '{"family":"gumbel","location":15,"scale":2.2}', 40),
    ('gumbel, scale 1.3', '{"family":"gumbel","location":15,"scale":1.3}', 40),
    ('gumbel, 14 values', '{"family":"gumbel","location":15,"scale":1.5}', 14),
    ('gev', '{"family":"gev","location":15,"scale":2.5,"shape":-0.1}', 40),
    ('frechet', '{"family":"frechet","scale":15,"shape":8}', 40),
    ('ft1', '{"family":"ft1","alpha":0.05,"pi":3,"tau":2}', 120),
    ('weibull', '{"family":"weibull","shape":2,"scale":7}', 100),
    ('gpd', '{"family":"gpd","threshold":12.5,"scale":2.5,"shape":-0.1}', 80)),
roundings (rounding) AS (VALUES ('none'), ('1 m/s'), ('knots, then m/s')),
samples AS (
    SELECT family, model ->> 'family' AS kind, rounding, (draw - 1) / n AS k,
           CASE WHEN rounding = 'none' THEN value
                WHEN rounding = '1 m/s' OR draw % 2 THEN round(value)
                ELSE round(to_mps(round(value / to_mps(1, 'knots')), 'knots'), 1) END AS x
    FROM truths, roundings, simulate(model, n * :samples)),
fits AS (
    SELECT family, rounding, k,
           coalesce(gumbel_fit(x) FILTER (WHERE kind = 'gumbel'), gev_fit(x) FILTER (WHERE kind = 'gev'),
                    frechet_fit(x) FILTER (WHERE kind = 'frechet'), ft1_fit(x) FILTER (WHERE kind = 'ft1'),
                    weibull_fit(x) FILTER (WHERE kind = 'weibull'), gpd_fit(x, 'threshold=12.5') FILTER (WHERE kind = 'gpd')) AS model
    FROM samples GROUP BY family, rounding, k),
tests AS MATERIALIZED (
    SELECT family, rounding,
           bootstrap_pvalue(model, 'replicates=199, statistic=ad, seed=' || k) <= 0.05 AS ad,
           bootstrap_pvalue(model, 'replicates=199, statistic=ks, seed=' || k) <= 0.05 AS ks
    FROM fits)
SELECT family,
       round(100 * avg(ad) FILTER (WHERE rounding = 'none'), 1) AS "AD unrounded",
       round(100 * avg(ad) FILTER (WHERE rounding = '1 m/s'), 1) AS "AD 1 m/s",
       round(100 * avg(ad) FILTER (WHERE rounding = 'knots, then m/s'), 1) AS "AD mixed",
       round(100 * avg(ks) FILTER (WHERE rounding = 'none'), 1) AS "KS unrounded",
       round(100 * avg(ks) FILTER (WHERE rounding = '1 m/s'), 1) AS "KS 1 m/s",
       round(100 * avg(ks) FILTER (WHERE rounding = 'knots, then m/s'), 1) AS "KS mixed"
FROM tests GROUP BY family;
