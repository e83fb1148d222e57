-- The chosen columns of a user's table or query. They go by aliases, since a query may repeat a
-- name. Labels keep their type, unless `label_type` gives them another.
{% macro as_text(column) %}CAST({{ column }} AS {{ TEXT }}){% endmacro %}
SELECT
    {% call(role) each(ends | list) %}
    {% if ends[role] | length > 1 %}
    {% call(part) each(ends[role], " || ':' || ") %}
    replace(replace(nullif({{ as_text(part) }}, ''), {{ '\\' }}, {{ '\\\\' }}), ':', {{ '\\:' }})
    {% endcall %}
    {% elif label_type %}
    CAST({{ ends[role][0] }} AS {{ TEXT if label_type == 'text' else label_type }})
    {% else %}
    {{ ends[role][0] }}
    {% endif %}
    AS {{ role | name }}
    {% endcall %}
    {% for role, (column, kind) in measures.items() %}
    , {% if kind == 'text' %}{{ as_text(column) }}
    {% elif kind == 'time' %}{{ epoch_seconds(column) }}
    {% else %}{{ as_double(column) }}{% endif %} AS {{ role | name }}
    {% endfor %}
    {% if direction %}
    , CASE WHEN lower({{ as_text(direction) }}) IN ('undirected', 'mutual') THEN 1 ELSE 0 END
        AS undirected
    {% endif %}
FROM {{ relation }} AS given ({{ listed(aliases) }})
