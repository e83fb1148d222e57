-- The lines of an edge file, whether the driver split them or the engine does.

-- name: clean_lines
-- A file's lines, split by the engine. One that is not clean gets a NULL source.
SELECT
    {% for column, field in numbers.items() %}
    TRY_CAST(split_part(line, {{ file.separator }}, {{ field + 1 }}) AS {{ DOUBLE }})
        AS {{ column | name }},
    {% endfor %}
    {% for role, (field, integers) in file.details.items() %}
    {% set cell %}split_part(line, {{ file.separator }}, {{ field + 1 }}){% endset %}
    {% if role == 'currency' %}{{ random_bits(cell, 1) }}
    {% elif integers or role == 'exact_time' %}TRY_CAST({{ cell }} AS bigint)
    {% else %}{{ cell }}{% endif %} AS {{ role | name }},
    {% endfor %}
    {% set label = 'bigint' | code if file.integers else TEXT %}
    CASE WHEN clean THEN
        TRY_CAST(split_part(line, {{ file.separator }}, {{ file.ends[0] + 1 }}) AS {{ label }})
    END AS source,
    TRY_CAST(split_part(line, {{ file.separator }}, {{ file.ends[1] + 1 }}) AS {{ label }})
        AS target
FROM (
    SELECT
        {% if file.separator == ' ' %}replace(line, {{ '\t' }}, ' '){% else %}line{% endif %}
            AS line,
        {{ matches('line', file.pattern) }} AND length(line) <= {{ file.longest }}
        {% if file.header %}AND line <> {{ file.header }}{% endif %} AS clean
    FROM {{ lines }} AS given
    WHERE line <> ''
) AS checked;

-- name: clean_rows
-- The split lines that are edges. An integer of over 64 bits has become NULL too.
SELECT *
    {% if numbered %}, rowid + 1 - {{ file.others }} AS place{% endif %}
    {% if amount %}, {{ amount | name }} AS amount{% endif %}
FROM {{ split }}
WHERE source IS NOT NULL AND target IS NOT NULL
    {% for role in file.details %}AND {{ role | name }} IS NOT NULL {% endfor %};

-- name: clean_proof
-- How many lines are clean, and for each column of numbers, how many were read and their range.
SELECT
    {% for column in numbers | map('name') %}
    count({{ column }}), min({{ column }}), max({{ column }}),
    {% endfor %}
    count(*)
FROM {{ rows }} AS clean;

-- name: staged_edges
-- The edges, from the tables that they were streamed into. One text label makes all text.
{% set label = TEXT if as_text else 'bigint' | code %}
{% call(table) each(tables, ' UNION ALL ') %}
SELECT
    CAST(source AS {{ label }}) AS source,
    CAST(target AS {{ label }}) AS target
    {% for role, column in columns.items() %}
    , {% if role in ('time', 'amount', 'currency') %}{{ unless_missing(column | name) }}
    {% elif role in texts %}CAST({{ column | name }} AS {{ TEXT }})
    {% else %}{{ column | name }}{% endif %} AS {{ role | name }}
    {% endfor %}
FROM {{ table }}
{% endcall %}
{% if not tables %}
SELECT CAST(NULL AS {{ label }}) AS source, CAST(NULL AS {{ label }}) AS target
    {% for role in columns %}, CAST(NULL AS {{ DOUBLE }}) AS {{ role | name }}{% endfor %}
WHERE FALSE
{% endif %};

-- name: texts
SELECT DISTINCT {{ column | name }} FROM {{ lines }} AS lines WHERE {{ column | name }} IS NOT NULL;

-- name: declared_nodes
-- Nodes that were listed by themselves, with labels of the same type as the edges'.
SELECT CAST(node AS {{ TEXT if as_text else 'bigint' | code }}) AS node FROM {{ table }};
