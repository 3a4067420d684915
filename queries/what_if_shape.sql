-- What if the tail is heavier or lighter? Each station's design speed under another GEV shape.
--
-- The location and scale stay as fitted.
--
-- :shape = 0   0 is Gumbel's tail; a negative shape is bounded above
-- :years = 50  the return period
WITH fits AS MATERIALIZED (
    SELECT station, gev_fit(speed) AS model FROM block_maxima GROUP BY station
)
SELECT station, model ->> 'shape' AS fitted_shape, return_level(model, :years) AS fitted_speed,
       return_level(json_set(model, '$.shape', :shape), :years) AS what_if_speed,
       coalesce(model ->> 'error', model ->> '$.warnings[0]') AS remark
FROM fits
ORDER BY station;
