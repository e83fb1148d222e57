-- A speed-up of sampled.sql on PostgreSQL. Each search is one recursive query, whose UNION keeps
-- the visited nodes in a hash table, so no hop is written to a table.
--
--     packed ← packed_lists;  runs ← no_runs;  for each of the 64 places:  search;  gains;  radii
{% set RUN = 1024 %}
{# Each node's distances from the origins, which are one column of its run's matrix `by_place`. #}
{% macro each_node() -%}
(
    SELECT id, size, by_place[:][id - first + 1 : id - first + 1] AS distances
    FROM (SELECT DISTINCT first FROM {{ runs }} WHERE {{ in_partition('first') }}) AS starts
    CROSS JOIN LATERAL (
        SELECT array_agg(distances) AS by_place FROM {{ runs }} WHERE first = starts.first
    ) AS matrix
    CROSS JOIN LATERAL (
        SELECT * FROM {{ sizes }} WHERE id BETWEEN first AND first + {{ RUN - 1 }} OFFSET 0
    ) AS members
) AS nodes
{%- endmacro %}

-- name: packed_lists
-- All adjacency lists end to end, and where each node's ends.
SELECT
    ARRAY(
        SELECT unnest(targets) FROM (SELECT targets FROM {{ lists }} ORDER BY source) AS lists
    ) AS targets,
    CAST('[0:0]={0}' AS integer[]) || ARRAY(
        SELECT CAST(sum(neighbors) OVER (ORDER BY source) AS integer) FROM {{ lists }}
        ORDER BY source
    ) AS ends;

-- name: no_runs
-- A row has the distances from one origin to a run of nodes, which starts at the id `first`.
SELECT 0 AS first, CAST('{}' AS integer[]) AS distances WHERE FALSE;

-- name: search (partition by hand)
-- From the origins at one place, which is the partition's. UNION must take two visits to a node as
-- equal whatever their hops. So hop h is the interval of h days less 24 h hours, which equals 0.
{% set place = partition.first - 1 %}
INSERT INTO {{ runs }}
SELECT first, distances[first : first + {{ RUN - 1 }}]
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
CROSS JOIN generate_series(1, cardinality(distances), {{ RUN }}) AS first;

-- name: gains (partition by hand)
-- The planner cannot know how few the hops are.
SET LOCAL enable_sort = off;

SELECT hop, count(*) * greatest(size / {{ places * 1.0 }}, 1)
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
