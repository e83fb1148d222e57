-- Contract a graph by a labelling: the nodes that share a label become one.

-- name: labels
-- These are numbered from 1, as the nodes of the new graph.
SELECT DISTINCT label AS node FROM {{ labelling }};

-- name: members (partition by id)
SELECT old.id, new.id AS parent
FROM {{ labelling }} AS old
JOIN {{ nodes }} AS new ON new.node = old.label;

-- name: move_edges (partition by edges.source)
-- An edge within one label becomes a self-loop.
SELECT
    {% if directed %}one.parent AS source, other.parent AS target,
    {% else %}
    least(one.parent, other.parent) AS source, greatest(one.parent, other.parent) AS target,
    {% endif %}
    weight
FROM {{ edges }} AS edges
JOIN {{ members }} AS one ON one.id = edges.source
JOIN {{ members }} AS other ON other.id = edges.target;

-- name: merge_edges (partition by source)
SELECT source, target, sum(weight) AS weight FROM {{ edges }} GROUP BY source, target;

-- name: self_loops
SELECT count(*) FROM {{ edges }} WHERE source = target;
