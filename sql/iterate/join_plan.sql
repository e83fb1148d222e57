-- name: vector
SELECT id, {{ flushed(as_double('coalesce(given.value, 0)')) }} AS value
FROM {{ nodes }}
LEFT JOIN {{ rows }} AS given USING (id)
WHERE {{ in_part('id') }};

-- name: unreached
-- The nodes that a product gives no row. Listing them once saves an outer join in every step.
SELECT id
FROM {{ nodes }} AS nodes
WHERE {{ in_part('id') }}
    AND NOT EXISTS (
        SELECT 1 FROM (SELECT DISTINCT target FROM {{ entries }}) AS reached WHERE target = nodes.id
    );

-- name: assign
{# A step's new vector, by joins. What the measures need is kept beside it. #}
{% from "macros/product" import product %}
{% from "macros/inputs" import with_inputs %}
{% set assign = self.assign() if self.assign is defined else as_double(0) %}
{% set measures = self.measure() %}
{% set every_node %}(
    {% if multiplied %}
    SELECT id, received
    FROM {% call product(entries, multiplied.vector.table) %}
        sum({% if multiplied.matrix.weighted %}edge.weight * {% endif %}sender.value) AS received
    {% endcall %} AS totals
    {% if unreached.rows %}
    UNION ALL
    SELECT id, 0 FROM {{ unreached }} WHERE {{ in_part('id') }}
    {% endif %}
    {% else %}
    SELECT id FROM {{ nodes }} WHERE {{ in_part('id') }}
    {% endif %}
){% endset %}
SELECT
    id,
    {{ flushed(assign) }} AS value
    {% if multiplied %}, received{% endif %}
    {% for alias in inputs if alias.text ~ '_entry' in measures %}, {{ alias }}_entry{% endfor %}
FROM {{ with_inputs(every_node, inputs) }} AS every_node;

-- name: measure
{# A step's measures, by joins. #}
{% from "macros/inputs" import with_inputs %}
SELECT {{ self.measure() }}
FROM {{ with_inputs(assigned, inputs) }} AS assigned
WHERE {{ in_part('id') }};

-- name: rows
SELECT id{% for name in vectors %}, {{ name | name }}.value AS {{ name | name }}{% endfor %}
{% for name, vector in vectors.items() %}
{% if loop.first %}
FROM {{ vector.table }} AS {{ name | name }}
{% else %}
JOIN {{ vector.table }} AS {{ name | name }} USING (id)
{% endif %}
{% endfor %};
