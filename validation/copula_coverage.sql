-- How often the 95 % intervals of a 16-sector t copula model hold the true speed, and how often that lies above them.
--
-- Each sample is 173 monthly maxima. The sectors' scales vary by a factor of
-- 1.7 round the compass. bias is the mean error of the speed itself, in %.
--
-- :samples = 400  samples of each kind
WITH sectors AS (SELECT value AS sector, 1.35 - 0.35 * cos(radians(22.5 * (value - 3))) AS size FROM json_each('[0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15]')),
matrix AS (
    SELECT json_group_array(json((
        SELECT json_group_array(pow(0.65, min(abs(a.sector - b.sector), 16 - abs(a.sector - b.sector)))) FROM sectors b))) AS correlation
    FROM sectors a),
margins (family, margins) AS (
    SELECT 'ft1', json_group_array(json_object('family', 'ft1', 'alpha', 0.04 / (size * size), 'pi', 1.2, 'tau', 2)) FROM sectors
    UNION ALL
    SELECT 'gumbel', json_group_array(json_object('family', 'gumbel', 'location', 5.5 * size, 'scale', 1.3 * size)) FROM sectors),
truths AS MATERIALIZED (
    SELECT family, json_object('copula', 't', 'df', 10, 'correlation', json(correlation), 'margins', json(margins), 'per_year', 12) AS truth
    FROM margins, matrix),
true_speeds AS MATERIALIZED (
    SELECT family, 'directional, 50 years' AS quantity, variable, speed AS true_speed FROM truths, directional_speeds(truth, 50)
    UNION ALL
    SELECT family, 'all-direction, ' || years || iif(years = 1, ' year', ' years'), -1, speed FROM truths, return_levels(truth, '[1, 50]')),
fits AS MATERIALIZED (
    SELECT family, rounded, (draw - 1) / 173 AS k,
           tcopula_fit(draw, variable, iif(rounded, round(value), value), 'per_year=12, margins=' || family) AS model
    FROM truths, (SELECT FALSE AS rounded UNION ALL SELECT TRUE), simulate(truth, 173 * :samples)
    GROUP BY family, rounded, k),
intervals AS MATERIALIZED (
    SELECT family, rounded, 'directional, 50 years' AS quantity, variable, speed, lower, upper
    FROM fits, directional_speeds(model, 50, 'level=0.95, replicates=200, seed=' || k)
    UNION ALL
    SELECT family, rounded, 'all-direction, ' || years || iif(years = 1, ' year', ' years'), -1, speed, lower, upper
    FROM fits, return_levels(model, '[1, 50]', 'replicates=200, seed=' || k))
SELECT family AS margins, quantity, iif(rounded, '1 m/s', 'none') AS rounding,
       round(100 * avg(true_speed BETWEEN lower AND upper), 1) AS holds,
       round(100 * avg(true_speed > upper), 1) AS above,
       round(100 * avg(speed / true_speed - 1), 1) AS bias
FROM intervals JOIN true_speeds USING (family, quantity, variable)
GROUP BY family, quantity, rounded;
