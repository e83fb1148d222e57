-- Cliques of one size, grown a node at a time (Chiba and Nishizeki, 1985).
--
-- Links are turned towards the higher degree, as for triangles, so each clique is found once. A
-- clique is a row of ids, in `columns`. Two that differ only in their last nodes make a larger one
-- if those two are linked.
--
--     smaller ← pairs;  repeat  smaller ← grow  up to the size;  counts ← members;  rows ← add_up

-- name: pairs (partition by n1)
SELECT source AS n1, target AS n2 FROM {{ links }};

-- name: grow (partition by n1, smaller.n1)
-- With `every` above 1, only a sample of the smaller cliques grows, to foresee the count.
SELECT {% for column in columns %}one.{{ column }}, {% endfor %}link.target AS {{ added }}
FROM {{ smaller }} AS one
JOIN {{ links }} AS link ON link.source = one.{{ columns | last }}
JOIN {{ smaller }} AS other ON other.{{ columns | last }} = link.target
    {% for column in columns[:-1] %}AND other.{{ column }} = one.{{ column }} {% endfor %}
{% if every > 1 %}
{% set mixed %}
0{% for column in columns %} + CAST(one.{{ column }} AS bigint) * {{ loop.index ** 3 * 1009 + 1 }}
{% endfor %}
{% endset %}
WHERE {{ random_bits(mixed, 1) }} % {{ every }} = 0
{% endif %};

-- name: count
SELECT count(*) FROM {{ cliques }} AS cliques;

-- name: members (partition by cliques.n1)
-- Each clique counts at each of its nodes, in one pass. A node may get several rows.
SELECT coalesce({{ listed(columns) }}) AS id, count(*) AS cliques
FROM {{ cliques }} AS cliques
GROUP BY GROUPING SETS ({% call(column) each(columns) %}({{ column }}){% endcall %});

-- name: add_up (partition by id)
SELECT id, CAST(sum(cliques) AS bigint) AS cliques
FROM (SELECT id, cliques FROM {{ counts }} UNION ALL SELECT id, 0 FROM {{ nodes }}) AS counts
GROUP BY id;

-- name: summary
SELECT sum(cliques), count(*) FILTER (WHERE cliques > 0) FROM {{ rows }};
