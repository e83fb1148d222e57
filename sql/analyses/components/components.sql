-- name: least_neighbor
SELECT id, min(other) AS neighbor
FROM (
    SELECT source AS id, target AS other FROM {{ links }} AS links
    UNION ALL
    SELECT target, source FROM {{ links }} AS links
) AS ends
WHERE {{ in_part('id') }}
GROUP BY id;

-- name: hook
-- My neighbour's least neighbour is at most me. So parents never rise, and each tree's root is
-- its least node.
SELECT own.id, least(own.neighbor, other.neighbor) AS parent
FROM {{ least }} AS own
JOIN {{ least }} AS other ON other.id = own.neighbor
WHERE {{ in_part('own.id') }};

-- name: jump
-- The nodes that are not yet under a root move to their grandparent.
SELECT child.id, above.parent
FROM {{ moved }} AS child
JOIN {{ parents }} AS above ON above.id = child.parent
WHERE above.parent <> child.parent AND {{ in_part('child.id') }};

-- name: contract
-- The links between different trees, as links between their roots.
SELECT DISTINCT
    least(one.parent, other.parent) AS source,
    greatest(one.parent, other.parent) AS target
FROM {{ links }} AS links
JOIN {{ parents }} AS one ON one.id = links.source
JOIN {{ parents }} AS other ON other.id = links.target
WHERE one.parent <> other.parent AND {{ in_part('links.source') }};

-- name: descend
-- One round's nodes take the roots that later rounds gave their parents.
SELECT own.id, coalesce(above.parent, own.parent) AS parent
FROM {{ parents }} AS own
LEFT JOIN {{ above }} AS above ON above.id = own.parent
WHERE {{ in_part('own.id') }};

-- name: members
-- A node with no link is a component by itself.
SELECT id, {% if roots %}coalesce(parent, id){% else %}id{% endif %} AS component
FROM {{ nodes }} AS nodes
{% if roots %}LEFT JOIN {{ roots }} AS roots USING (id){% endif %}
WHERE {{ in_part('id') }};

-- name: sizes
SELECT size, count(*) AS count
FROM (
    SELECT count(*) AS size FROM {{ members }} GROUP BY {{ by | default('component') | name }}
) AS components
GROUP BY size;

-- name: summary
SELECT sum(count), max(size) FROM {{ sizes }};
