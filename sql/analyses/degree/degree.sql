-- Degrees: how many other nodes link to each node, and how many it links to.

-- name: directed (partition by id)
-- Each edge adds to its source's out-degree and its target's in-degree.
SELECT
    id,
    CAST(sum(arriving) AS integer) AS in_degree,
    CAST(sum(leaving) AS integer) AS out_degree,
    CAST(sum(arriving + leaving) AS integer) AS degree
FROM (
    SELECT id, 0 AS arriving, 0 AS leaving FROM {{ nodes }}
    UNION ALL
    SELECT target, 1, 0 FROM {{ edges }} WHERE source <> target
    UNION ALL
    SELECT source, 0, 1 FROM {{ edges }} WHERE source <> target
) AS ends
GROUP BY id;

-- name: undirected (partition by id)
SELECT id, neighbors AS in_degree, neighbors AS out_degree, neighbors AS degree FROM {{ degrees }};

-- name: with_weights
-- The same sums, of the edges' weights.
SELECT
    degrees.*,
    {% if directed %}arriving AS in_weight, leaving AS out_weight,
    {% else %}arriving + leaving AS in_weight, arriving + leaving AS out_weight,{% endif %}
    arriving + leaving AS weight
FROM {{ degrees }} AS degrees
JOIN (
    SELECT id, sum(arriving) AS arriving, sum(leaving) AS leaving
    FROM (
        SELECT id, {{ 0.0 }} AS arriving, {{ 0.0 }} AS leaving FROM {{ degrees }}
        UNION ALL
        SELECT target, weight, 0 FROM {{ edges }} WHERE source <> target
        UNION ALL
        SELECT source, 0, weight FROM {{ edges }} WHERE source <> target
    ) AS ends
    GROUP BY id
) AS weights ON weights.id = degrees.id;

-- name: distribution
SELECT 'in' AS kind, in_degree AS degree, count(*) AS count FROM {{ degrees }} GROUP BY in_degree
UNION ALL
SELECT 'out', out_degree, count(*) FROM {{ degrees }} GROUP BY out_degree
UNION ALL
SELECT 'total', degree, count(*) FROM {{ degrees }} GROUP BY degree;

-- name: summary
SELECT max(degree), max(in_degree), max(out_degree), avg(CAST(degree AS {{ DOUBLE }}))
FROM {{ degrees }};
