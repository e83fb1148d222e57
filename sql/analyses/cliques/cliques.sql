-- name: pairs
SELECT source AS n1, target AS n2 FROM {{ links }} WHERE {{ in_part('source') }};

-- name: grow
-- A smaller clique, and a link from its last node to one that could stand in that node's place.
-- With `every` above 1, only a sample of the smaller cliques grows.
SELECT {% for place in range(1, size) %}one.n{{ place }}, {% endfor %}link.target AS n{{ size }}
FROM {{ smaller }} AS one
JOIN {{ links }} AS link ON link.source = one.n{{ size - 1 }}
JOIN {{ smaller }} AS other ON other.n{{ size - 1 }} = link.target
    {% for place in range(1, size - 1) %}AND other.n{{ place }} = one.n{{ place }} {% endfor %}
WHERE {{ in_part('one.n1') }} AND {{ in_part('other.n1') }}
{% if every > 1 %}
    {% set mixed %}
    0{% for place in range(1, size) %}
        + CAST(one.n{{ place }} AS bigint) * {{ place ** 3 * 1009 + 1 }}
    {% endfor %}
    {% endset %}
    AND {{ random_bits(mixed, 1) }} % {{ every }} = 0
{% endif %};

-- name: count
SELECT count(*) FROM {{ cliques }} AS cliques;

-- name: members
-- Each clique counts at each of its nodes, in one pass.
SELECT
    coalesce({% call(column) each(columns) %}{{ column | name }}{% endcall %}) AS id,
    count(*) AS cliques
FROM {{ cliques }} AS cliques
WHERE {{ in_part('n1') }}
GROUP BY GROUPING SETS ({% call(column) each(columns) %}({{ column | name }}){% endcall %});

-- name: at_nodes
SELECT id, CAST(sum(cliques) AS bigint) AS cliques
FROM (SELECT id, cliques FROM {{ counts }} UNION ALL SELECT id, 0 FROM {{ nodes }}) AS counts
WHERE {{ in_part('id') }}
GROUP BY id;

-- name: summary
SELECT sum(cliques), count(*) FILTER (WHERE cliques > 0) FROM {{ rows }};
