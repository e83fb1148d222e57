-- Look-ups that the findings of any analysis can use.

-- name: nodes_with
-- Ids are in the order of the labels, whatever their type or the database's locale.
SELECT nodes.node
FROM {{ table }} AS result
JOIN {{ nodes }} AS nodes ON nodes.node = result.node
WHERE result.{{ column | name }} = {{ value }}
ORDER BY nodes.id
LIMIT {{ limit }};

-- name: linked
SELECT count(*), coalesce(sum(neighbors), 0) FROM {{ table }} WHERE neighbors > 0;

-- name: links_among
-- The links among some nodes.
SELECT source, target, weight
FROM {{ links }} AS links
WHERE source IN ({{ listed(ids) }}) AND target IN ({{ listed(ids) }})
ORDER BY source, target;
