-- The t, Gaussian and nested Gumbel copulas of a station's sectors, with their tests and L² norms.
--
-- Each pair of neighbouring sectors is tested, or each nesting level. One test
-- in twenty rejects a true copula, so judge by p_value, which allows for their
-- number. Of the copulas that pass, the one with the least l2 fits best.
--
-- :station            the station's id
-- :sectors = 16       the number of sectors
-- :method = itau      itau or mpl
-- :replicates = 1000  bootstrap samples for each test
WITH fits AS MATERIALIZED (
    SELECT family.value AS copula,
           copula_fit(block, sector, speed, 'copula=' || family.value || ', method=' || :method) AS model
    FROM sector_maxima(:station, 'sectors=' || :sectors) CROSS JOIN json_each('["t", "gaussian", "nested_gumbel"]') AS family
    GROUP BY family.key
)
SELECT copula, model ->> 'df' AS df, count(p_value) AS tests, sum(p_value <= 0.05) AS rejected,
       min(1, count(p_value) * min(p_value)) AS p_value,
       copula_l2(model) AS l2, return_level(model, 50) AS v50,
       coalesce(model ->> 'error', model ->> '$.warnings[0]') AS remark
FROM fits LEFT JOIN copula_tests(model, 'replicates=' || :replicates)
GROUP BY copula
ORDER BY l2;
