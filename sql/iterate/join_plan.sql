-- The join plan for steps over whole vectors, which any engine can run. A vector is a table of id
-- and value, and a product is product.sql.

-- name: vector (partition by id, rows.id)
SELECT id, CAST(coalesce(given.value, 0) AS {{ DOUBLE }}) {{ FLUSH }} AS value
FROM {{ rows }} AS given
{% if nodes %}RIGHT JOIN {{ nodes }} AS nodes USING (id){% endif %};

-- name: slice
SELECT id, value FROM {{ vector }} WHERE id BETWEEN {{ ids.first }} AND {{ ids.last }};

-- name: unreached (partition by id)
-- The nodes that a product gives no row. Listing them once saves an outer join in every step.
WITH targets AS (
    {% call(entries) each(stripes, ' UNION ALL ') %}SELECT target FROM {{ entries }}{% endcall %}
)

SELECT id
FROM {{ nodes }} AS nodes
WHERE NOT EXISTS (
    SELECT 1 FROM (SELECT DISTINCT target FROM targets) AS reached WHERE target = nodes.id
);

-- name: isolated
-- The same, for the adjacency matrix.
SELECT id FROM {{ degrees }} WHERE neighbors = 0;

-- name: product
SELECT id, received AS {{ name }} FROM {{ product }} AS product WHERE {{ in_partition('id') }}
{% if unreached.rows %}
UNION ALL
SELECT id, 0 FROM {{ unreached }} WHERE {{ in_partition('id') }}
{% endif %};

-- name: entries
-- A vector's entries, under each of `names`.
SELECT id{% for name in names %}, value AS {{ name }}{% endfor %}
FROM {{ vector }}
WHERE {{ in_partition('id') }};

-- name: side_by_side
SELECT * FROM {{ left }} AS one JOIN {{ right }} AS other USING (id);

-- name: step (partition by hand)
-- An analysis's statement over the above. The terms of its sums are stored beside the new vector.
SELECT id, value {{ FLUSH }} AS value{% for term in terms %}, {{ term }}{% endfor %}
FROM {{ statement }} AS stepped;

-- name: stored_sums (partition by rows.id)
SELECT {% call(term) each(terms) %}sum({{ term }}){% endcall %} FROM {{ rows }};

-- name: sums (partition by hand)
SELECT {% call(term) each(terms) %}sum({{ term }}){% endcall %} FROM {{ statement }} AS terms;
