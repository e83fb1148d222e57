-- The chosen columns of a user's table or query. They go by aliases, since a query may repeat a
-- name. Labels keep their type, unless `label_type` gives them another.
{% macro column(at) %}{{ aliases[at] }}{% endmacro %}
{% macro as_text(at) %}{{ spelled(aliases[at], columns[at]) }}{% endmacro %}
SELECT
    {% call(role) each(ends | list) %}
    {% if ends[role] | length > 1 %}
    {% call(part) each(ends[role], " || ':' || ") %}
    {% set text = label_key(as_text(part), columns[part]) %}
    replace(replace(nullif({{ text }}, ''), {{ '\\' }}, {{ '\\\\' }}), ':', {{ '\\:' }})
    {% endcall %}
    {% elif label_type == 'text' %}{{ as_text(ends[role][0]) }}
    {% elif label_type %}CAST({{ column(ends[role][0]) }} AS {{ label_type }})
    {% else %}{{ column(ends[role][0]) }}{% endif %}
    AS {{ role | name }}
    {% endcall %}
    {% for role, (at, kind) in measures.items() %}
    , {% if kind == 'text' %}{{ as_text(at) }}
    {% elif kind == 'time' %}{{ epoch_seconds(column(at)) }}
    {% else %}{{ as_quantity(column(at), columns[at]) }}{% endif %} AS {{ role | name }}
    {% endfor %}
    {% if direction is not none %}
    , CASE WHEN lower({{ as_text(direction) }}) IN ({{ listed(undirected) }}) THEN 1 ELSE 0 END
        AS undirected
    {% endif %}
FROM {{ relation }} AS given ({{ listed(aliases) }})
