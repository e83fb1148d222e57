-- name: hubs
-- The nodes that come last in the order of degree, each with its place in a bitmap.
SELECT id, CAST(row_number() OVER (ORDER BY id) - 1 AS integer) AS place
FROM (
    SELECT id FROM {{ neighbors }} WHERE neighbors >= {{ least }}
    ORDER BY neighbors DESC, id DESC
    LIMIT {{ most }}
) AS hubs;

-- name: without_hubs
SELECT *
FROM {{ lists }} AS lists
WHERE {{ in_part('source') }}
    AND NOT EXISTS (SELECT 1 FROM {{ hubs }} AS hub WHERE hub.id = lists.source);

-- name: hub_links
-- Every link to a hub, from any node.
SELECT entries.source AS id, hub.id AS hub, hub.place
FROM {{ entries }} AS entries
JOIN {{ hubs }} AS hub ON hub.id = entries.target
WHERE {{ in_part('entries.source') }};

-- name: hub_sets
-- The hubs among each node's neighbours, as bits.
{% import "macros/bitsets" as bits %}
SELECT id, {{ bits.set_of_all('place', words) }}
FROM {{ hub_links }}
WHERE {{ in_part('id') }}
GROUP BY id;

-- name: hub_corners
-- The triangles with two or three hubs, without listing them. A link to a hub is in as many as
-- its ends have hubs in common, and the node at its start meets each of those from two links.
-- A hub's triangles with one node that is no hub are met once, from that node.
{% import "macros/bitsets" as bits %}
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
    FROM {{ hub_links }} AS link
    JOIN {{ sets }} AS own ON own.id = link.id
    JOIN {{ sets }} AS theirs ON theirs.id = link.hub
    WHERE {{ in_part('link.id') }} AND {{ in_part('own.id') }}
    {{ FENCE }}
) AS shared
GROUP BY GROUPING SETS ((id), (hub));
