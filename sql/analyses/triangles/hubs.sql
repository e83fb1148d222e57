-- A speed-up of triangles.sql. In a skewed graph most triangles have two hubs or three. Those are
-- counted by intersecting bitmaps, and never listed.
{% import "macros/bitsets" as bits %}

-- name: hubs
-- The nodes that come last in the order of degree, each with its place in a bitmap.
SELECT id, CAST(row_number() OVER (ORDER BY id) - 1 AS integer) AS place
FROM (
    SELECT id FROM {{ degrees }} WHERE neighbors >= {{ least }}
    ORDER BY neighbors DESC, id DESC
    LIMIT {{ most }}
) AS hubs;

-- name: not_from_hubs (partition by source)
SELECT *
FROM {{ oriented }} AS oriented
WHERE NOT EXISTS (SELECT 1 FROM {{ hubs }} AS hub WHERE hub.id = oriented.source);

-- name: links_to_hubs (partition by id)
SELECT edge.source AS id, hub.id AS hub, hub.place
FROM {{ edges }} AS edge
JOIN {{ hubs }} AS hub ON hub.id = edge.target;

-- name: bitmaps (partition by id)
-- The hubs among each node's neighbours.
SELECT id, {{ bits.set_of_all('place', words) }} FROM {{ links }} GROUP BY id;

-- name: corners (partition by links.id, own.id)
-- A link to a hub is in as many of these triangles as its ends have hubs in common, and the node at
-- its start meets each of those from two links. A hub's triangles with one node that is no hub are
-- met once, from that node. `own` and `theirs` are the same bitmaps.
SELECT
    coalesce(id, hub) AS id,
    CAST(CASE WHEN hub IS NULL THEN sum(common) / 2 ELSE sum(common * plain) END AS bigint)
        AS triangles
FROM (
    SELECT
        link.id,
        link.hub,
        CAST({{ bits.size_in_common('own', 'theirs', words) }} AS integer) AS common,
        CASE WHEN link.id IN (SELECT id FROM {{ hubs }}) THEN 0 ELSE 1 END AS plain
    FROM {{ links }} AS link
    JOIN {{ own }} AS own ON own.id = link.id
    JOIN {{ theirs }} AS theirs ON theirs.id = link.hub
    {{ FENCE }}
) AS shared
GROUP BY GROUPING SETS ((id), (hub));
