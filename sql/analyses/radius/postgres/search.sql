-- The sample of ../radius.sql, one origin at a time. Each search is one recursive query, whose
-- UNION keeps the visited nodes in a hash table, so no hop is written to a table. Its distances are
-- stored as arrays, each for a block of consecutive ids.
--
--     packed ← the packed lists;  blocks ← no_blocks;  for each of the 64 places:  search
--     new_pairs;  radii
{% set BLOCK = 1024 %}
{# Each node's distances from the origins, which are a column of its block's matrix `by_place`. #}
{% macro each_node() -%}
(
    SELECT id, size, by_place[:][id - first + 1 : id - first + 1] AS distances
    FROM (SELECT DISTINCT first FROM {{ blocks }} WHERE {{ in_partition('first') }}) AS starts
    CROSS JOIN LATERAL (
        SELECT array_agg(distances) AS by_place FROM {{ blocks }} WHERE first = starts.first
    ) AS matrix
    CROSS JOIN LATERAL (
        SELECT * FROM {{ sizes }} WHERE id BETWEEN first AND first + {{ BLOCK - 1 }} OFFSET 0
    ) AS members
) AS nodes
{%- endmacro %}

-- name: listed_edges
-- The adjacency lists as edges for the bitset search, which saves building a table of them.
SELECT source, target
FROM {{ lists }} AS lists
CROSS JOIN LATERAL (SELECT unnest(targets) AS target) AS links;

-- name: no_blocks
-- A row has the distances from one origin to a block of nodes, which starts at the id `first`.
SELECT 0 AS first, CAST('{}' AS integer[]) AS distances WHERE FALSE;

-- name: search (for each worker)
-- Each worker searches from the origins at one place. UNION must take two visits to a node as equal
-- whatever their hops. So hop h is the interval of h days less 24 * h hours, which equals 0.
{% set place = first_place + worker.number %}
INSERT INTO {{ blocks }}
SELECT first, distances[first : first + {{ BLOCK - 1 }}]
FROM (
    SELECT targets || '{}'::int[] AS targets, ends || '{}'::int[] AS ends FROM {{ packed }} OFFSET 0
) AS packed
CROSS JOIN LATERAL (SELECT ARRAY(
    WITH RECURSIVE visited (id, hop) AS (
        SELECT CAST(id AS integer), INTERVAL '0' FROM {{ origins }} WHERE place = {{ place }}
        UNION
        SELECT unnest(targets[ends[id - 1] + 1 : ends[id]]), hop + INTERVAL '1 day -24 hours'
        FROM visited
    )
    SELECT hop
    FROM (
        SELECT id, CAST(date_part('day', hop) AS integer) AS hop FROM visited
        UNION ALL
        -- A small component has no origin at this place, and a distance of 0 adds nothing.
        SELECT CAST(id AS integer), 0 FROM {{ origins }} WHERE size <= {{ place }}
    ) AS visits
    ORDER BY id
) AS distances OFFSET 0) AS searched
CROSS JOIN generate_series(1, cardinality(distances), {{ BLOCK }}) AS first;

-- name: new_pairs (partition by hand)
-- The planner cannot know how few the hops are, and would sort the visits to group them.
SET LOCAL enable_sort = off;

SELECT hop, count(*) * greatest(size / {{ as_double(places) }}, 1)
FROM (SELECT unnest(distances) AS hop, size FROM {{ each_node() }}) AS visits
GROUP BY hop, size
HAVING hop BETWEEN 1 AND {{ max_hops }};

-- name: radii (partition by hand)
-- A node's distance from the farthest origin, once those beyond its share are passed over.
SELECT id, least({{ max_hops }}, (
    SELECT unnest(distances) AS hop
    ORDER BY hop DESC
    OFFSET least(size, {{ places }}) - ceil({{ share }} * least(size, {{ places }}))
    LIMIT 1
)) AS radius
FROM {{ each_node() }};
