-- Return levels by station and quadrant under the lognormal and Burr–Gamma models, beside the highest speed seen and a GEV.
--
-- In a quadrant's row every block is taken to blow from it; in the row "mixed"
-- the quadrants occur as observed. gev is fitted to the station's own blocks in
-- that row, and annual_gev to its annual maxima.
--
-- :stations = all     ids with commas between them, or all
-- :years = 100        the return period
-- :k = 1.3            the Burr–Gamma shape, or auto
-- :block = 10d        the length of a block
-- :series = speed     speed, gust, daily_speed or daily_gust
-- :from = 1800-01-01  the first day to use
-- :to = 2200-01-01    the first day not to use
WITH chosen AS MATERIALIZED (
    SELECT id, 'series=' || :series || ', from=' || :from || ', to=' || :to AS options
    FROM stations
    WHERE :stations = 'all' OR instr(',' || replace(:stations, ', ', ',') || ',', ',' || id || ',')
),
maxima AS MATERIALIZED (
    SELECT station, block, speed, direction FROM chosen, block_maxima(id, options || ', block=' || :block)
),
fit AS MATERIALIZED (
    SELECT mln_fit(block, station, speed, direction) AS mln,
           mgbg_fit(block, station, speed, direction, 'k=' || :k) AS mgbg
    FROM maxima
),
quadrants (quadrant, low, high, option) AS (
    VALUES ('NE', 0, 90, ', quadrant=NE'), ('SE', 90, 180, ', quadrant=SE'),
           ('SW', 180, 270, ', quadrant=SW'), ('NW', 270, 360, ', quadrant=NW'), ('mixed', 360, 360, '')
),
single AS MATERIALIZED (
    SELECT id, options, quadrant, low, 'variable="' || replace(id, '"', '""') || '"' || option AS place,
           count(speed) AS blocks, max(speed) AS observed_max,
           gev_fit(speed, 'per_year=' || (SELECT coalesce(mln ->> 'per_year', 1) FROM fit)) AS gev
    FROM chosen CROSS JOIN quadrants
    LEFT JOIN maxima ON station = id AND (quadrant = 'mixed' OR direction >= low AND direction < high)
    WHERE id IN (SELECT station FROM maxima)
    GROUP BY id, quadrant
)
SELECT id AS station, quadrant, blocks, observed_max,
       return_level(mln, :years, place) AS mln, return_level(mgbg, :years, place) AS mgbg,
       return_level(gev, :years) AS gev,
       iif(quadrant = 'mixed', (SELECT return_level(gev_fit(speed), :years) FROM block_maxima(id, options)), NULL) AS annual_gev,
       coalesce(mgbg ->> 'error', (
           SELECT value FROM json_each(mgbg, '$.warnings')
           WHERE (value NOT LIKE 'station %' OR instr(value, 'station ' || id || ' '))
             AND iif(quadrant = 'mixed', NOT instr(value, 'quadrant'), instr(value, 'quadrant ' || quadrant))
       )) AS remark
FROM single, fit
ORDER BY id, low;
