-- The lines of a user's table or query: sample it, select the chosen columns, and check them.

{% macro as_text(at) %}{{ spelled(aliases[at], columns[at]) }}{% endmacro %}
{# JSON would spell some types otherwise than their text at the other end of an edge. #}
{% macro as_list(at) -%}
{% set element = (columns[at].type.text | lower).removeprefix('array<') %}
{% if not columns[at].is_array %}{{ as_text(at) }}
{% elif element.startswith(('numeric', 'decimal', 'double', 'float', 'real', 'time', 'char')) %}
CAST(to_json(CAST({{ aliases[at] }} AS {{ TEXT_ARRAY }})) AS {{ TEXT }})
{% else %}CAST(to_json({{ aliases[at] }}) AS {{ TEXT }}){% endif %}
{%- endmacro %}

-- name: table_sample
-- The first rows of some columns of a user's table or query, as short texts.
SELECT
    {% call(column) each(sampled) %}
    {% set at, is_quantity = column %}
    substr(
        {% if is_quantity %}CAST({{ as_quantity(aliases[at], columns[at]) }} AS {{ TEXT }})
        {% else %}{{ as_text(at) }}{% endif %},
        1, 1000
    )
    {% endcall %}
FROM {{ relation }} AS given ({{ listed(aliases) }})
LIMIT {{ rows }};

-- name: table_cells
SELECT
    {% call(at) each(range(columns | length)) %}{{ as_list(at) }} AS {{ aliases[at] }}{% endcall %}
FROM {{ relation }} AS given ({{ listed(aliases) }});

-- name: table_lines
-- The chosen columns of a user's table or query. They go by aliases, since a query may repeat a
-- name. Labels keep their type, unless `label_type` gives them another. So do the `copied` and the
-- `tested` columns, but that a copy is text where gm may not store the type.
SELECT
    {% call(role) each(ends | list) %}
    {% if ends[role] | length > 1 %}
    {% call(part) each(ends[role], " || ':' || ") %}
    {% set text = label_key(as_text(part), columns[part]) %}
    replace(replace(nullif({{ text }}, ''), {{ '\\' }}, {{ '\\\\' }}), ':', {{ '\\:' }})
    {% endcall %}
    {% elif role in lists %}{{ as_list(ends[role][0]) }}
    {% elif label_type == 'text' %}{{ as_text(ends[role][0]) }}
    {% elif label_type %}CAST({{ aliases[ends[role][0]] }} AS {{ label_type }})
    {% else %}{{ aliases[ends[role][0]] }}{% endif %}
    AS {{ role | name }}
    {% endcall %}
    {% for role, (at, kind) in measures.items() %}
    , {% if kind == 'text' %}{{ as_text(at) }}
    {% elif kind == 'time' %}{{ epoch_seconds(aliases[at]) }}
    {% else %}{{ as_quantity(aliases[at], columns[at]) }}{% endif %} AS {{ role | name }}
    {% endfor %}
    {% for name, at in copied.items() %}
    , {% if name == 'currency' %}nullif({{ as_text(at) }}, '')
    {% elif name == 'exact_time' %}
    CASE WHEN {{ is_whole(aliases[at]) }} THEN CAST({{ aliases[at] }} AS bigint) END
    {% elif name.startswith(('event', 'group')) and numbered and columns[at].kind == 'other'
        and columns[at].type.text | lower != 'uuid' %}{{ as_text(at) }} {# it may lack an = #}
    {% elif columns[at].is_storable %}{{ aliases[at] }}
    {% else %}{{ as_text(at) }}{% endif %} AS {{ name | name }}
    {% endfor %}
    {% for name, at in tested.items() %}, {{ aliases[at] }} AS {{ name | name }}{% endfor %}
    {% if numbered %}, {{ ROW_NUMBER }} AS place{% endif %}
    {% if direction is not none %}
    , CASE WHEN lower({{ as_text(direction) }}) IN ({{ listed(undirected) }}) THEN 1 ELSE 0 END
        AS undirected
    {% endif %}
FROM {{ relation }} AS given ({{ listed(aliases) }});

-- name: parsed
-- The lines, with the number that the driver read from each text of one column.
SELECT
    {% call(column) each(columns) %}
    {% if column == role %}{{ unless_missing('number') }}{% else %}{{ column | name }}{% endif %}
        AS {{ column | name }}
    {% endcall %}
FROM {{ lines }}
LEFT JOIN {{ numbers }} ON written = {{ role | name }};

-- name: fractional_ends
-- How many lines have an end that a 64-bit integer cannot hold.
SELECT count(*)
FROM {{ lines }} AS lines
WHERE {% call(end) each(ends, ' OR ') %}
    ({{ end | name }} IS NOT NULL AND NOT {{ is_whole(end | name) }})
    {% endcall %};

-- name: numeric_ends
-- The lines with both ends as integers, or else as the shortest text of each number. No one type
-- of number would hold both a large integer and a fraction exactly.
SELECT
    {% call(end) each(ends) %}
    {% set number %}{{ end.name | name }}{% endset %}
    {% if are_whole %}CAST({{ number }} AS bigint)
    {% elif end.kind == 'integer' %}CAST({{ number }} AS {{ TEXT }})
    {% else %}
    CASE
        WHEN {{ is_whole(number) }} THEN CAST(CAST({{ number }} AS bigint) AS {{ TEXT }})
        ELSE {{ label_key(spelled(number, end), end) }}
    END
    {% endif %} AS {{ number }}
    {% endcall %}
    {% for column in others %}, {{ column.name | name }}{% endfor %}
FROM {{ lines }} AS lines;

-- name: foreign_lines
-- Lines from another database. Labels get their type back, and missing values their NULL.
SELECT
    {% call(role) each(['source', 'target']) %}
    {% if casts %}
    {% for _ in casts %}CAST({% endfor %}nullif({{ role | name }}, '')
    {% for type in casts %} AS {{ type }}){% endfor %}
    {% elif trimmed %}{{ label_key(role | name, trimmed) }}
    {% else %}{{ role | name }}{% endif %} AS {{ role | name }}
    {% endcall %}
    {% for role in columns %}
    , {{ unless_missing(role | name) if role in ('weight', 'length') else role | name }}
        AS {{ role | name }}
    {% endfor %}
FROM {{ lines }} AS lines;

-- name: classified_rows
-- The rows of a user's table, each with its state: edge, root, missing or infinite. The ends that
-- hold `lists` may be empty.
{% macro is_missing(role) %}
{% if role in lists %}FALSE AND {% endif %}({{ role | name }} IS NULL
    {% if is_text %}OR {{ role | name }} IN ({{ listed(no_parent if role == parent else ['']) }})
    {% endif %})
{% endmacro %}
SELECT
    *,
    CASE
        {% if parent %}
        WHEN {{ is_missing(parent) }} AND NOT {{ is_missing(child) }} THEN 'root'
        {% endif %}
        WHEN {{ is_missing('source') }} OR {{ is_missing('target') }} THEN 'missing'
        {% for role in needed %}
        WHEN {{ role | name }} IS NULL THEN 'missing'
        -- NaN is above every number.
        WHEN abs({{ role | name }}) > {{ 1.7e308 }} THEN 'infinite'
        {% endfor %}
        ELSE 'edge'
    END AS state
FROM {{ lines }} AS lines;

-- name: faults
-- How many rows are in each state, how many edges are undirected, and how many have no weight,
-- a negative weight, or no usable length.
SELECT
    {% for state in 'edge', 'root', 'missing', 'infinite' %}
    count(*) FILTER (WHERE state = {{ state }}),
    {% endfor %}
    {% for column, test in (
        ('undirected', 'undirected = 1'),
        ('weight', 'NOT coalesce(weight BETWEEN -1.7e308 AND 1.7e308, FALSE)'),
        ('weight', 'weight < 0'),
        ('length', 'NOT coalesce(length BETWEEN 0 AND 1.7e308, FALSE)'),
    ) %}
    count(*) FILTER (WHERE state = 'edge' AND {{ (test if column in columns else 'FALSE') | code }})
        {% if not loop.last %},{% endif %}
    {% endfor %}
FROM {{ rows }} AS classified;

-- name: table_edges
-- The rows that are edges. In a mixed graph, an undirected edge is also listed reversed.
-- An infinite timestamp counts as no time, and likewise for an amount.
{% set numbers %}
    {% for column in columns | map('name') %}
    , {% if column.text in ('time', 'amount') %}
    CASE WHEN abs({{ column }}) < {{ 1.7e308 }} THEN {{ column }} END AS
    {% endif %} {{ column }}
    {% endfor %}
{% endset %}
SELECT source, target {{ numbers }}
FROM {{ rows }} AS classified {% if filtered %}WHERE state = 'edge'{% endif %}
{% if mixed %}
UNION ALL
SELECT target, source {{ numbers }}
FROM {{ rows }} AS classified WHERE state = 'edge' AND undirected = 1 AND source <> target
{% endif %};

-- name: roots
SELECT {{ child | name }} AS node FROM {{ rows }} AS classified WHERE state = 'root';
