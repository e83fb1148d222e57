-- Speed-ups of `orient` in triangles.sql and `links_to_hubs` in hubs.sql, on PostgreSQL. They pick
-- from each node's list of neighbours, and so neither join nor sort.
{% from "macros/packed" import array_of %}

-- name: order
-- The id breaks ties. Degrees are capped where a double could no longer hold both.
SELECT source AS id, least(neighbors, {{ 2 ** 25 }}) + source / {{ 2.0 ** 27 }} AS value
FROM {{ lists }};

-- name: oriented (partition by lists.source)
SELECT source, cardinality(targets) AS neighbors, targets
FROM (
    SELECT source, ARRAY(
        SELECT target FROM (SELECT unnest(targets) AS target) AS links
        WHERE {{ array_of(order) }}[target] > own
    ) AS targets
    FROM (
        SELECT source, targets, {{ array_of(order) }}[source] AS own
        FROM {{ lists }}
        WHERE neighbors > 1
        OFFSET 0
    ) AS lists
    OFFSET 0
) AS picked
WHERE cardinality(targets) > 0;

-- name: places
-- These count from 1, since other nodes have 0.
SELECT id, place + 1 AS value FROM {{ hubs }};

-- name: links_to_hubs (partition by lists.source)
SELECT id, hub, CAST({{ array_of(places) }}[hub] AS integer) - 1 AS place, is_hub
FROM (
    SELECT source AS id, unnest(targets) AS hub, {{ array_of(places) }}[source] > 0 AS is_hub
    FROM {{ lists }}
) AS links
WHERE {{ array_of(places) }}[hub] > 0;
