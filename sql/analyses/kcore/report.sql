-- What the report needs of the results of kcore.

-- name: shell_sample
-- A shell's share grows with the root of its size, so that thin inner shells still show.
SELECT nodes.id, cores.core
FROM {{ cores }} AS cores
JOIN {{ nodes }} AS nodes ON nodes.node = cores.node
{% if not everyone %}
JOIN (
    SELECT core, members, {{ wanted }} * sqrt(members) / sum(sqrt(members)) OVER () AS quota
    FROM (SELECT core, count(*) AS members FROM {{ cores }} GROUP BY core) AS sizes
) AS shells ON shells.core = cores.core
WHERE ({{ random_bits('nodes.id', 0) }} / {{ 2.0 ** 64 }} + {{ 0.5 }}) * shells.members
    <= greatest(shells.quota, CASE WHEN cores.core = {{ innermost }} THEN {{ least }} ELSE 1 END)
{% endif %};

-- name: shell_links
-- Shuffled, so that the limit favours no part of the graph.
SELECT links.source, links.target
FROM {{ links }} AS links
JOIN {{ sample }} AS one ON one.id = links.source
JOIN {{ sample }} AS other ON other.id = links.target
ORDER BY {{ random_bits('CAST(links.source AS bigint) * 2147483648 + links.target', 0) }}, 1, 2
LIMIT {{ limit }};

-- name: inside
SELECT nodes.id
FROM {{ table }} AS cores
JOIN {{ nodes }} AS nodes ON nodes.node = cores.node
WHERE cores.core = {{ core }};

-- name: core_links
-- The links within one core, and the sum of its nodes' degrees.
SELECT count(*), (
    SELECT sum(neighbors) FROM {{ inside }} AS inside JOIN {{ degrees }} AS degrees USING (id)
)
FROM {{ links }} AS links
JOIN {{ inside }} AS sources ON sources.id = links.source
JOIN {{ inside }} AS targets ON targets.id = links.target;
