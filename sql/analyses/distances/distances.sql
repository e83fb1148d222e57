-- name: start
SELECT
    nodes.id,
    CAST(
        CASE WHEN seeds.id IS NOT NULL THEN 0 END AS {{ 'integer' | code if hops else DOUBLE }}
    ) AS value
FROM {{ nodes }} AS nodes
LEFT JOIN {{ seeds }} AS seeds ON seeds.id = nodes.id
WHERE {{ in_part('nodes.id') }};

-- name: reached
SELECT * FROM {{ state }} WHERE value IS NOT NULL AND {{ in_part('id') }};

-- name: result
SELECT id, value AS distance FROM {{ state }};

-- name: summary
SELECT count(value), max(value), sum({{ as_double('value') }}) FROM {{ state }};
