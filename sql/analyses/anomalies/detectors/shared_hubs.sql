-- Seeds for narrow blocks in a two-sided graph, such as many accounts on a few devices.
--
-- Each account may use only one or two of the devices, which is too few for shingles. So hubs are
-- paired by the neighbours that they share, and shared_hubs.py joins the best pairs into groups.
--
--     spokes;  pairs;  seeds

-- name: spokes (partition by id)
-- The links to hubs. A node that has very many is left out, since its pairs would be too many.
SELECT id, hub, side, degree
FROM (
    SELECT arcs.id, hubs.id AS hub, side, degree, count(*) OVER (PARTITION BY arcs.id) AS hubs
    FROM {{ arcs }} AS arcs
    JOIN {{ sides }} AS hubs ON hubs.id = arcs.other_id
    WHERE degree >= CASE WHEN side = 0 THEN {{ min_degrees[0] }} ELSE {{ min_degrees[1] }} END
) AS linked
WHERE hubs BETWEEN 2 AND {{ max_hubs }};

-- name: pairs
-- Two hubs, how many neighbours they share, and the cosine similarity of their neighbours.
SELECT first, second, side, shared, cosine
FROM (
    SELECT one.hub AS first, other.hub AS second, max(one.side) AS side, count(*) AS shared,
        count(*) / sqrt({{ as_double('max(one.degree)') }} * max(other.degree)) AS cosine
    FROM {{ spokes }} AS one
    JOIN {{ spokes }} AS other ON other.id = one.id AND other.hub > one.hub
    GROUP BY one.hub, other.hub
) AS pairs
ORDER BY shared * cosine DESC, first, second
LIMIT {{ limit }};

-- name: seeds
SELECT id, block, vertex, degree FROM {{ hubs }} AS hubs JOIN {{ degrees }} AS degrees USING (id);
