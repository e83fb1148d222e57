-- What the report needs of the results of components.

-- name: shapes
-- The components of one size. A sum of hashed degrees stands for the degree sequence.
SELECT
    min(nodes.id) AS id,
    CAST(sum(degrees.neighbors) / 2 AS bigint) AS edges,
    sum({{ random_bits('degrees.neighbors', 1) }} % 4294967296) AS shape
FROM {{ members }} AS members
JOIN (
    SELECT component FROM {{ members }} GROUP BY component HAVING count(*) = {{ size }}
) AS chosen ON chosen.component = members.component
JOIN {{ nodes }} AS nodes ON nodes.node = members.node
JOIN {{ degrees }} AS degrees ON degrees.id = nodes.id
GROUP BY members.component;

-- name: sizes_by_side
-- How many components have each size, and each number of nodes on one side. The rarest come first.
SELECT size, on_side, count(*)
FROM (
    SELECT count(*) AS size, count(*) FILTER (WHERE side = {{ side }}) AS on_side
    FROM {{ members }} AS members
    JOIN {{ nodes }} AS nodes ON nodes.node = members.node
    JOIN {{ sides }} AS sides ON sides.id = nodes.id
    GROUP BY members.component
) AS sizes
GROUP BY size, on_side
ORDER BY 3, 1, 2;

-- name: by_shape
-- Components by name, those of the commonest shape first.
SELECT nodes.node, counted.id, counted.alike, counted.edges
FROM (
    SELECT id, edges, count(*) OVER (PARTITION BY edges, shape) AS alike
    FROM {{ shapes }} AS shapes
) AS counted
JOIN {{ nodes }} AS nodes ON nodes.id = counted.id
ORDER BY counted.alike DESC, counted.id
LIMIT {{ limit }};

-- name: component_links
-- The links of the component whose least id is `first`.
SELECT sources.node AS source, targets.node AS target, links.weight
FROM {{ nodes }} AS named
JOIN {{ members }} AS members ON members.component = named.node
JOIN {{ nodes }} AS sources ON sources.node = members.node
JOIN {{ links }} AS links ON links.source = sources.id
JOIN {{ nodes }} AS targets ON targets.id = links.target
WHERE named.id = {{ first }}
ORDER BY sources.id, targets.id;
