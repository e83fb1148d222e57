-- The nodes that many breadth-first searches start from: all, or a seeded sample.

-- name: origins
-- Each component has a sample of its own, so that a small one is counted exactly. Searches in
-- different components never meet, and so can share a `place`, which is a bit's position.
SELECT id, size, CAST(rank - 1 AS integer) AS place, rank <= {{ samples }} AS is_origin,
    least(size, {{ samples }}) AS samples
FROM (
    SELECT
        id,
        count(*) OVER (PARTITION BY component) AS size,
        row_number() OVER (PARTITION BY component ORDER BY {{ random_bits('id', seed) }}, id)
            AS rank
    FROM {{ members }}
) AS ranked;

-- name: largest
SELECT max(size) FROM {{ origins }};
