{#
    `rows`, with each node's entry in each vector. One join at a time, since a planner that may
    reorder them all takes longer to choose than to run.
#}
{% macro with_inputs(rows, inputs) %}
{% for alias in inputs %}(SELECT * FROM {% endfor %}
{{ rows }}
{% for alias, vector in inputs.items() %}
    AS before_{{ alias }}
    JOIN (
        SELECT id, value AS {{ alias }}_entry FROM {{ vector.table }} WHERE {{ in_part('id') }}
    ) AS {{ alias }} USING (id)
)
{% endfor %}
{% endmacro %}
