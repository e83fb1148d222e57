-- What the report needs of the results of egonet.

-- name: ego_nodes
-- All nodes nearer than `rim`, and `room` of the `size` at it, evenly spread over their labels.
SELECT node, hops
FROM (
    SELECT node, hops, row_number() OVER (PARTITION BY hops ORDER BY node) AS place
    FROM {{ nodes }}
    WHERE hops <= {{ rim }}
) AS placed
WHERE hops < {{ rim }} OR (place * {{ room }}) % {{ size }} < {{ room }};

-- name: ego_edges
SELECT source, target
FROM {{ edges }} AS edge
JOIN {{ drawn }} AS one ON one.node = edge.source
JOIN {{ drawn }} AS other ON other.node = edge.target;
