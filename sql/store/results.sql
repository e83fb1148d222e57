-- Result tables: put the labels back, and read the rows in a fixed order.

-- name: labelled (partition by rows.id)
-- Ids become labels again, in the columns for which `labels` has an alias. id becomes node.
SELECT
{% call(column) each(names) %}
    {% if column in labels %}{{ labels[column] | name }}.node
    {% else %}result.{{ column | name }}{% endif %}
    AS {{ ('node' if column == 'id' else column) | name }}
{% endcall %}
FROM {{ rows }} AS result
{% for column in labels %}
{% if column != 'id' %}LEFT {% endif %}JOIN {{ nodes }} AS {{ labels[column] | name }}
    ON {{ labels[column] | name }}.id = result.{{ column | name }}
    {% if column == 'id' %}AND {{ in_partition('id_label.id') }}{% endif %}
{% endfor %};

-- name: ordered
SELECT result.*
FROM {{ table }} AS result
{% if beside %}JOIN {{ beside }} AS beside USING (node){% endif %}
{% if group %}WHERE {{ group[0] | name }} = {{ group[1] }}{% endif %}
ORDER BY {% call(key) each(order) %}
    {{ key.name | name }} {% if key.is_text %}{{ BY_CODE_POINT }}{% endif %}
    {% if key.falling %}DESC{% endif %} NULLS LAST
{% endcall %}
{% if limit is not none %}LIMIT {{ limit }}{% endif %};

-- name: groups
SELECT DISTINCT {{ column | name }}
FROM {{ table }}
WHERE {{ column | name }} IS NOT NULL
ORDER BY 1;

-- name: names
SELECT nodes.node, CAST(attributes.{{ column | name }} AS {{ TEXT }})
FROM {{ nodes }} AS nodes
JOIN {{ attributes }} AS attributes ON attributes.node = nodes.node
WHERE {{ spelled('nodes.node', label) }} IN ({{ listed(labels) }});

-- name: fields
-- Ordered rows as text, with each run of columns joined by commas. NULL is empty.
SELECT
{% call(index) each(range(runs | length)) %}
    {% call(column) each(runs[index], " || ',' || ") %}
    coalesce({{ spelled(column.name | name, column) }}, '')
    {% endcall %} AS field{{ index + 1 }}
{% endcall %}
FROM {{ rows }} AS ordered;

-- name: without_rows
SELECT {% call(name) each(types) %}CAST(NULL AS {{ types[name] }}) AS {{ name | name }}{% endcall %}
FROM {{ table }}
WHERE FALSE;

-- name: differences
-- How many rows only the `new` table has, and how many only the `old`, by some of their columns.
{% set compared %}{% call(column) each(columns) %}{{ column | name }}{% endcall %}{% endset %}
SELECT coalesce(sum(greatest(gain, 0)), 0), coalesce(sum(greatest(-gain, 0)), 0)
FROM (
    SELECT sum(gain) AS gain
    FROM (
        SELECT {{ compared | code }}, 1 AS gain FROM {{ new }}
        UNION ALL
        SELECT {{ compared | code }}, -1 FROM {{ old }}
    ) AS either
    GROUP BY {{ compared | code }}
) AS compared;
