-- Speed-ups of pagerank.sql. They change the time taken, and not the answer.

-- name: start_near
-- With no jumps, the walk on such a graph would stay at each node in proportion to its degree.
SELECT
    id,
    rank / greatest(out_weight, 1) AS value,
    CASE WHEN out_weight = 0 THEN rank ELSE 0 END AS dangling
FROM (
    SELECT *, {{ 1 - damping }} * {{ restart }} + {{ damping / ends }} * out_weight AS rank
    FROM {{ vectors }} AS vectors
) AS guessed;

-- name: extrapolated_step
-- A plain step, mixed with the shares of one step earlier. extrapolation.py chooses omega.
SELECT
    id,
    {{ omega }} * rank / greatest(out_weight, 1) + {{ 1 - omega }} * earlier AS value,
    abs(rank - {{ share }} * greatest(out_weight, 1)) AS moved,
    CASE WHEN out_weight = 0 THEN {{ omega }} * rank + {{ 1 - omega }} * earlier ELSE 0 END
        AS dangling
FROM (
    SELECT *, {{ damping }} * received + {{ jump }} * {{ restart }} AS rank
    FROM {{ vectors }} AS vectors
) AS walked;
