-- Rows that are not yet edges: those with a list at an end, and those of sequences.

{% macro carried(columns) -%}
{% for column in columns %}, {{ column | name }}{% endfor %}
{%- endmacro %}

-- name: split
-- A line for each member of the list at one `end`, or with NULL there if the list is empty. Each
-- is an event of its own, so the row's `key` gets the member's number.
SELECT
    {% if end == 'source' %}member AS source, target{% else %}source, member AS target{% endif %}
    {% if key %}
    , CAST({{ key | name }} AS {{ TEXT }}) || '/' || CAST(number AS {{ TEXT }}) AS event
    {% endif %}
    {{ carried(columns) }}
FROM {{ lines }} AS lines
LEFT JOIN {{ members }} ON written = {{ end | name }};

-- name: with_both_ends
SELECT {{ restored('source', type) }} AS source, {{ restored('target', type) }} AS target
    {{ carried(columns) }}
FROM {{ lines }}
WHERE source IS NOT NULL AND target IS NOT NULL;

-- name: beside_empty_lists
SELECT {{ restored(end | name, type) }} AS node
FROM {{ lines }}
WHERE (source IS NULL OR target IS NULL) AND {{ end | name }} IS NOT NULL;

-- name: empty_lists
SELECT count(*) FROM {{ lines }} WHERE source IS NULL OR target IS NULL;

-- name: placed
-- The rows that have a group and an order.
SELECT *
FROM {{ rows }} AS given
WHERE {% call(column) each(columns, ' AND ') %}
    {{ column.name | name }} IS NOT NULL
    {% if column.kind == 'text' %}AND {{ column.name | name }} NOT IN ({{ listed(missing) }})
    {% endif %}
{% endcall %};

-- name: row_count
SELECT count(*) FROM {{ rows }} AS given;

-- name: order_texts
SELECT {{ 'order' | name }} AS node FROM {{ rows }} AS given;

-- name: steps
-- Each row with the node of the row before it as its source, which is NULL at a group's start.
-- The rows are ordered by the column `by`, which may be `as_integer`, or be among the `numbers`.
{% set order %}
{% if numbers %}number{% elif as_integer %}CAST({{ by | name }} AS bigint)
{% else %}{{ by | name }}{% endif %}
{% endset %}
SELECT
    lag(target) OVER along AS source,
    target
    {{ carried(columns) }},
    lead(target) OVER along IS NULL AS is_last,
    lag({{ order }}) OVER along = {{ order }} AS is_tied
FROM {{ rows }} AS given
{% if numbers %}JOIN {{ numbers }} ON written = {{ by | name }}{% endif %}
WINDOW along AS (
    PARTITION BY {% call(group) each(groups) %}{{ group | name }}{% endcall %}
    ORDER BY {{ order }}, place
);

-- name: step_counts
-- The groups, and the steps between two nodes whose order only the input's order gave.
SELECT count(*) FILTER (WHERE is_last), count(*) FILTER (WHERE is_tied AND source <> target)
FROM {{ steps }};

-- name: step_lines
SELECT source, target {{ carried(columns) }} FROM {{ steps }} WHERE source IS NOT NULL;

-- name: lone_rows
SELECT target AS node FROM {{ steps }} WHERE source IS NULL AND is_last;
