-- Rows that are copies of one event, and the weight that they add to egonets.
--
--     count;  surplus;  wedges;  egonets

-- name: count
SELECT sum(copies - 1), max(copies), sum(copies) FROM {{ events }} AS events;

-- name: surplus (by hashing)
-- What the copies add to each link.
SELECT source, target, surplus
FROM (
    SELECT least(source, target) AS source, greatest(source, target) AS target,
        sum((copies - 1) * {% if by_amount %}amount{% else %}{{ 1.0 }}{% endif %}) AS surplus
    FROM {{ events }} AS events
    WHERE copies > 1
    GROUP BY 1, 2
) AS copied
JOIN {{ links }} AS links USING (source, target)
WHERE surplus > 0;

-- name: wedges (by hashing)
-- A link is also in the egonet of each node that neighbours both its ends. For the greatest
-- surpluses, these are the neighbours of the end that has fewer, and the link that they need.
SELECT arcs.target AS id, least(arcs.target, far) AS source, greatest(arcs.target, far) AS target,
    surplus
FROM (
    SELECT surplus,
        CASE WHEN one.neighbors <= other.neighbors THEN source ELSE target END AS near,
        CASE WHEN one.neighbors <= other.neighbors THEN target ELSE source END AS far
    FROM (
        SELECT * FROM {{ surplus }} ORDER BY surplus DESC, source, target LIMIT {{ limit }}
    ) AS greatest_surpluses
    JOIN {{ degrees }} AS one ON one.id = source
    JOIN {{ degrees }} AS other ON other.id = target
) AS copied
JOIN {{ arcs }} AS arcs ON arcs.source = near
WHERE arcs.target <> near;

-- name: egonets (by hashing)
SELECT id, neighbors, edges, greatest(weight - coalesce(surplus, 0), 0) AS weight
FROM {{ egonets }} AS egonets
LEFT JOIN (
    SELECT id, sum(surplus) AS surplus
    FROM (
        SELECT source AS id, surplus FROM {{ surplus }}
        UNION ALL
        SELECT target, surplus FROM {{ surplus }}
        UNION ALL
        SELECT id, surplus
        FROM {{ wedges }} AS wedges
        JOIN {{ links }} AS links USING (source, target)
    ) AS parts
    GROUP BY id
) AS copied USING (id);
