-- The bounded part of a graph that a picture shows: some nodes, or the largest communities.
--
--     nodes:        degrees;  strongest(edges_among)
--     communities:  largest(memberships);  strongest(edges_between)

-- name: ids
SELECT id FROM {{ members }};

-- name: carried_back
-- The communities that were found among some nodes, by those nodes' own ids and labels.
SELECT own.id, names.node AS community
FROM {{ found }} AS found
JOIN {{ part }} AS numbered ON numbered.id = found.id
JOIN {{ nodes }} AS own ON own.id = numbered.node
JOIN {{ part }} AS first_member ON first_member.id = found.community
JOIN {{ nodes }} AS names ON names.id = first_member.node;

-- name: memberships
SELECT id, result.{{ column | name }} AS community
FROM {{ nodes }} AS nodes
JOIN {{ table }} AS result ON result.node = nodes.node
WHERE result.{{ column | name }} IS NOT NULL;

-- name: degrees
SELECT id, degree
FROM {{ degrees }} AS degrees
WHERE id IN (SELECT id FROM {{ members }})
ORDER BY id;

-- name: edges_among
SELECT source, target, weight
FROM {{ edges }}
WHERE source IN (SELECT id FROM {{ members }}) AND target IN (SELECT id FROM {{ members }});

-- name: largest
-- Each community goes by the id of its hub, which is the member with the highest degree.
SELECT ranked.id, community, size, node AS hub, communities
FROM (
    SELECT id, community, size, max(size) OVER () AS greatest_size
    FROM (
        SELECT
            id,
            community,
            count(*) OVER (PARTITION BY community) AS size,
            row_number() OVER (PARTITION BY community ORDER BY degree DESC, id) AS place
        FROM {{ memberships }} AS memberships
        JOIN {{ degrees }} AS degrees USING (id)
    ) AS members
    WHERE place = 1
    ORDER BY size DESC, id
    LIMIT {{ limit }}
) AS ranked
JOIN {{ nodes }} AS nodes ON nodes.id = ranked.id
CROSS JOIN (SELECT count(DISTINCT community) AS communities FROM {{ memberships }}) AS counted
WHERE size * {{ size_ratio }} >= greatest_size;

-- name: hubs
SELECT memberships.id, largest.id AS hub
FROM {{ memberships }} AS memberships
JOIN {{ largest }} AS largest ON largest.community = memberships.community;

-- name: edges_between
SELECT
    least(one.hub, other.hub) AS source,
    greatest(one.hub, other.hub) AS target,
    {{ as_double('count(*)') }} AS weight
FROM {{ edges }} AS edges
JOIN {{ hubs }} AS one ON one.id = edges.source
JOIN {{ hubs }} AS other ON other.id = edges.target
WHERE one.hub <> other.hub
GROUP BY 1, 2;

-- name: loops
SELECT count(*) FROM {{ edges }} WHERE source = target;

-- name: strongest
-- Each node's heaviest edges come first, then its next, so that a limit strands no node.
{% set shuffled = random_bits('CAST(source AS bigint) * 2147483648 + target', 1) %}
SELECT source, target, weight
FROM (
    SELECT source, target, weight, shuffled, least(
        row_number() OVER (PARTITION BY source ORDER BY weight DESC, shuffled, target),
        row_number() OVER (PARTITION BY target ORDER BY weight DESC, shuffled, source)
    ) AS place
    FROM (SELECT *, {{ shuffled }} AS shuffled FROM {{ edges }} WHERE source <> target) AS edges
) AS ranked
ORDER BY place, weight DESC, shuffled, source, target
LIMIT {{ limit }};

-- name: with_value
-- How many nodes have a value, and for each of the `others`, at how many only one of the two has.
SELECT count({{ column | name }})
    {% for other in others %}
    , count(CASE WHEN ({{ column | name }} IS NULL) <> ({{ other | name }} IS NULL) THEN 1 END)
    {% endfor %}
FROM {{ rows }} AS wide;
