-- The tables and matrices that are derived from a graph's nodes and edges.

-- name: edge_ends
-- How many ends of a sample of the edges fall in each run of `width` ids.
WITH sample AS (
    SELECT source, target FROM {{ edges }}
    WHERE (source % {{ every }} + target % {{ every }}) % {{ every }} = 0
)
SELECT CAST(floor((id - 1) / {{ width }}) AS integer), count(*)
FROM (SELECT source AS id FROM sample UNION ALL SELECT target FROM sample) AS ends
GROUP BY 1;

-- name: links
-- The undirected form: one row for each linked pair, and no self-loops.
{% if facts.directed %}
SELECT
    least(source, target) AS source,
    greatest(source, target) AS target,
    {{ ('sum' if facts.weighted else 'max') | code }}(weight) AS weight
FROM {{ edges }}
WHERE source <> target AND {{ in_part('least(source, target)') }}
GROUP BY 1, 2
{% else %}
SELECT source, target, weight
FROM {{ edges }}
{% if facts.self_loops %}WHERE source <> target{% endif %}
{% endif %};

-- name: neighbors
-- How many neighbours each node has, and the weight of its links to them.
SELECT id, CAST(sum(neighbors) AS integer) AS neighbors, sum(weight) AS strength
FROM (
    SELECT id, 0 AS neighbors, {{ as_double(0) }} AS weight FROM {{ nodes }}
    UNION ALL
    SELECT source, 1, weight FROM {{ links }} AS links
    UNION ALL
    SELECT target, 1, weight FROM {{ links }} AS links
) AS ends
WHERE {{ in_part('id') }}
GROUP BY id;

-- name: adjacency
SELECT source, target FROM {{ links }} AS links
UNION ALL
SELECT target, source FROM {{ links }} AS links;

-- name: both_ways
-- Each link in both directions, and each self-loop once.
SELECT source, target, weight FROM {{ links }} AS links
UNION ALL
SELECT target, source, weight FROM {{ links }} AS links
UNION ALL
SELECT source, target, weight FROM {{ edges }} WHERE source = target;

-- name: heaviest
SELECT max(weight) AS heaviest FROM {{ arcs }} AS arcs;

-- name: weighted_adjacency
SELECT source, target, {{ ratio('weight', heaviest) }} AS weight
FROM {{ arcs }} AS arcs;

-- name: affinity
SELECT source, target, weight
FROM {{ entries }} AS entries
WHERE source <> target AND weight > 0;

-- name: walk
-- Only the proportions among one node's edges matter to a walk. Scaling them to at most 1 keeps
-- every later product in range, whatever the unit.
{% if weighted %}
SELECT source, target, {{ ratio('weight', 'heaviest') }} AS weight
FROM {{ arcs }} AS arcs
JOIN (SELECT source, max(weight) AS heaviest FROM {{ arcs }} AS arcs GROUP BY source) AS most
    USING (source)
{% else %}
SELECT source, target FROM {{ arcs }} AS arcs
{% endif %};

-- name: arcs
-- The stored edges, or each reversed. With `heaviest`, their weights are divided by it.
SELECT
    {% if reversed %}target AS source, source AS target{% else %}source, target{% endif %}
    {% if heaviest %}, {{ ratio('weight', heaviest) }} AS weight{% endif %}
FROM {{ edges }};

-- name: lengths
SELECT source, target, length AS weight FROM {{ edges }} WHERE source <> target
{% if not directed %}
UNION ALL
SELECT target, source, length FROM {{ edges }} WHERE source <> target
{% endif %};

-- name: stored_edges
SELECT source, target, weight FROM {{ edges }};

-- name: entries
SELECT *
FROM {{ entries }} AS entries
WHERE {{ in_part(by or 'source') }}
{% if by %}ORDER BY {{ by | name }}{% endif %};

-- name: lists
-- Each node's links out, in the shape that this engine reads fastest.
SELECT source, target{% if weighted %}, weight{% endif %}
FROM {{ entries }} AS entries
WHERE {{ in_part('source') }};

-- name: directory
-- What a look at one region needs to know of a node. Each row also has the whole graph's volume.
WITH strengths AS (
    SELECT
        source AS id,
        count(*) AS links,
        {{ as_double('sum(weight)' if matrix.weighted else 'count(*)') }} AS strength
    FROM {{ matrix.entries }} AS entries
    GROUP BY source
)

SELECT
    id,
    node,
    {{ spelled('node', label) }} AS label,
    coalesce(links, 0) AS links,
    coalesce(strength, 0) AS strength,
    (SELECT coalesce(sum(strength), 0) FROM strengths) AS volume
FROM {{ nodes }} AS nodes
LEFT JOIN strengths USING (id)
WHERE {{ in_part('id') }};
