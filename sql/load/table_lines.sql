-- The chosen columns of a user's table or query. They go by aliases, since a query may repeat a
-- name. Labels keep their type, unless they are to be text.
{% macro column(at) %}{{ aliases[at] }}{% endmacro %}
{% macro as_text(at) %}{{ spelled(aliases[at], columns[at]) }}{% endmacro %}
SELECT
    {% call(role) each(ends | list) %}
    {% if ends[role] | length > 1 %}
    {% call(part) each(ends[role], " || ':' || ") %}
    replace(replace(nullif({{ as_text(part) }}, ''), {{ '\\' }}, {{ '\\\\' }}), ':', {{ '\\:' }})
    {% endcall %}
    {% elif labels_as_text %}{{ as_text(ends[role][0]) }}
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
