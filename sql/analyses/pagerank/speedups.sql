-- Speed-ups of pagerank.sql. They change the time taken, and not the answer.

-- name: copy
-- A symmetric matrix times a vector of ones gives the out-weights sooner than a GROUP BY does.
SELECT id, {{ entry }} AS value FROM {{ vectors }} AS vectors;

-- name: extrapolated_step
-- A plain step, mixed with the shares of one step earlier. extrapolation.py chooses omega.
SELECT
    id,
    {{ omega }} * rank / greatest(out_weight, 1) + {{ 1 - omega }} * earlier AS value,
    abs(rank - share * greatest(out_weight, 1)) AS moved,
    CASE WHEN out_weight = 0 THEN {{ omega }} * rank + {{ 1 - omega }} * earlier ELSE 0 END
        AS dangling
FROM (
    SELECT *, {{ damping }} * received + {{ jump }} * {{ restart }} AS rank
    FROM {{ vectors }} AS vectors
) AS walked;
