-- The two sides of a graph, and its projection onto one of them (Newman, 2001).
--
-- Each node of the other side is a *group*, such as a basket or a paper, and its neighbours are its
-- *members*. Two members are linked if they share a group. With c shared groups, of the a and b
-- that each is in, and n groups in all:
--
--     count = c      jaccard = c / (a + b - c)      lift = c n / (a b)
--     newman = Σ 1 / (members - 1) over the shared groups
--
--     members;  memberships;  group_sizes;  kept;  projection(shared)

{% macro own_id(side, type) -%}
{% set id %}CASE WHEN side = {{ side }} THEN own_id END{% endset %}
{{ restored(id, type) if type else id }}
{%- endmacro %}

-- name: by_prefix
-- Each node's side and its own id, from labels such as left:7.
SELECT
    id,
    node,
    CASE WHEN node LIKE {{ left ~ '%' }} THEN 'left' WHEN node LIKE {{ right ~ '%' }} THEN 'right'
    END AS side,
    CASE
        WHEN node LIKE {{ left ~ '%' }} THEN substr(node, {{ left | length + 1 }})
        WHEN node LIKE {{ right ~ '%' }} THEN substr(node, {{ right | length + 1 }})
    END AS own_id
FROM {{ nodes }};

-- name: by_direction
-- The same where no prefixes were needed, since no source is a target.
SELECT id, node, side, node AS own_id
FROM {{ nodes }} AS nodes
JOIN (
    SELECT id, min(side) AS side
    FROM (
        SELECT source AS id, 'left' AS side FROM {{ edges }} AS edges
        UNION ALL
        SELECT target, 'right' FROM {{ edges }} AS edges
    ) AS ends
    GROUP BY id
) AS sides USING (id);

-- name: stray_edge
-- The target of an edge that does not lead from the left to the right. With a LIMIT in place of
-- the aggregate, PostgreSQL would hope to find one soon, by nested loops.
SELECT node
FROM {{ sides }}
WHERE id = (
    SELECT min(target)
    FROM {{ edges }} AS edges
    JOIN {{ sides }} AS one ON one.id = edges.source
    JOIN {{ sides }} AS other ON other.id = edges.target
    WHERE NOT coalesce(one.side = 'left' AND other.side = 'right', FALSE)
);

-- name: on_a_side
SELECT count(side) FROM {{ sides }};

-- name: own_ids
SELECT own_id AS node FROM {{ sides }} AS sides WHERE side = {{ side }};

-- name: stored_sides
SELECT
    node,
    CAST(side AS {{ TEXT }}) AS side,
    {{ restored('own_id', left_type if left_type == right_type else 'text') }} AS id,
    {{ own_id('left', left_type) }} AS left_id,
    {{ own_id('right', right_type) }} AS right_id
FROM {{ sides }} AS sides;

-- name: members
SELECT id AS old_id, node AS old_node, {{ own_id(side, type) }} AS node
FROM {{ sides }} AS sides
WHERE side = {{ side }};

-- name: memberships
SELECT edges.{{ ('target' if side == 'left' else 'source') | name }} AS id, nodes.id AS member
FROM {{ edges }} AS edges
JOIN {{ members }} AS members
    ON members.old_id = edges.{{ ('source' if side == 'left' else 'target') | name }}
JOIN {{ nodes }} AS nodes USING (node);

-- name: group_sizes
SELECT id, count(*) AS neighbors FROM {{ memberships }} GROUP BY id;

-- name: kept
SELECT id, member, CAST(neighbors AS integer) AS size
FROM {{ memberships }}
JOIN {{ sizes }} USING (id)
{% if max_group %}WHERE neighbors <= {{ max_group }}{% endif %};

-- name: shared (partition by hand)
SELECT one.member AS source, other.member AS target, {{ as_double('count(*)') }} AS count
    {% if weighting == 'newman' %}, sum({{ 1.0 }} / nullif(one.size - 1, 0)) AS newman{% endif %}
FROM {{ kept }} AS one
JOIN {{ kept }} AS other ON other.id = one.id AND other.member > one.member
WHERE {{ in_partition('one.member') }}
GROUP BY one.member, other.member
HAVING count(*) >= {{ min_count }};

-- name: projection (partition by shared.*)
-- As a graph's table of edges. A weight is a strength, so each edge is 1 long.
WITH totals AS (SELECT member, count(*) AS total FROM {{ kept }} GROUP BY member)

SELECT
    source,
    target,
    {% if weighting == 'jaccard' %}count / (one.total + other.total - count)
    {% elif weighting == 'lift' %}
    count * (SELECT count(DISTINCT id) FROM {{ kept }}) / one.total / other.total
    {% else %}{{ weighting | name }}{% endif %} AS weight,
    {{ as_double(1) }} AS length,
    {{ as_double('NULL') }} AS time
FROM {{ shared }} AS shared
{% if weighting in ('jaccard', 'lift') %}
JOIN totals AS one ON one.member = shared.source
JOIN totals AS other ON other.member = shared.target
{% endif %};

-- name: attributes
SELECT members.node {% for name in names %}, attributes.{{ name | name }}{% endfor %}
FROM {{ attributes }} AS attributes
JOIN {{ members }} AS members ON members.old_node = attributes.node;
