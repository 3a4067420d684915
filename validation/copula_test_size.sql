-- How often the copula tests reject a true model at the 5 % level, on 173 monthly maxima.
--
-- The margins are Gumbel with scale 1.5, so rounding to 1 m/s leaves about 11
-- distinct speeds. The last row is the test that the papers make of a nested
-- copula's second level, which takes that pair to have a Gumbel copula.
--
-- :samples = 1000  samples of each kind
WITH truths (test, truth, options) AS (VALUES
    ('t, df fixed', '{"copula":"t","df":8,"correlation":0.7}', 'copula=t, df=8'),
    ('t, df estimated', '{"copula":"t","df":8,"correlation":0.7}', 'copula=t'),
    ('t, by mpl', '{"copula":"t","df":8,"correlation":0.7}', 'copula=t, method=mpl'),
    ('gaussian', '{"copula":"gaussian","correlation":0.7}', 'copula=gaussian'),
    ('gumbel', '{"copula":"gumbel","theta":2}', 'copula=nested_gumbel'),
    ('nested', '{"copula":"nested_gumbel","theta":[2.5,1.8,1.3]}', 'copula=nested_gumbel')),
samples AS (
    SELECT test, options, rounded, (draw - 1) / 173 AS k, draw, variable,
           iif(rounded, round(-1.5 * ln(-ln(value))), value) AS x
    FROM truths, (SELECT FALSE AS rounded UNION ALL SELECT TRUE), simulate(truth, 173 * :samples)),
fits AS MATERIALIZED (
    SELECT test, rounded, k, copula_fit(draw, variable, x, options || ', margins=none') AS model
    FROM samples GROUP BY test, rounded, k),
thetas AS MATERIALIZED (SELECT rounded, k, model ->> '$.theta[0]' AS theta FROM fits WHERE test = 'nested'),
-- The first level's value, C(u0, u1), beside the third variable.
triples AS (
    SELECT rounded, k, theta, x0, x1, x2
    FROM (SELECT rounded, k, max(x) FILTER (WHERE variable = 0) AS x0, max(x) FILTER (WHERE variable = 1) AS x1,
                 max(x) FILTER (WHERE variable = 2) AS x2
          FROM samples WHERE test = 'nested' GROUP BY rounded, draw)
    JOIN thetas USING (rounded, k)),
second_level AS (
    SELECT rounded, k, x2, -pow(pow(-ln(u0), theta) + pow(-ln(u1), theta), 1 / theta) AS inner_value
    FROM (SELECT *, (rank() OVER w0 + count(*) OVER w0) / 348.0 AS u0, (rank() OVER w1 + count(*) OVER w1) / 348.0 AS u1
          FROM triples WINDOW w0 AS (PARTITION BY rounded, k ORDER BY x0), w1 AS (PARTITION BY rounded, k ORDER BY x1))),
tests AS MATERIALIZED (
    SELECT iif(test = 'nested', 'nested, level ' || level, test) AS test, rounded, p_value
    FROM fits, copula_tests(model, 'replicates=199, seed=' || k)
    UNION ALL
    SELECT 'nested, level 2 as in the papers', rounded,
           bootstrap_pvalue(pair_copula_fit(inner_value, x2, 'copula=gumbel'), 'replicates=199, seed=' || k)
    FROM second_level GROUP BY rounded, k)
SELECT test,
       round(100 * avg(p_value <= 0.05) FILTER (WHERE NOT rounded), 1) AS unrounded,
       round(100 * avg(p_value <= 0.05) FILTER (WHERE rounded), 1) AS "1 m/s"
FROM tests GROUP BY test ORDER BY test LIKE '%papers', test;
