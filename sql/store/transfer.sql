-- Carrying a table between engines: `counts` and `sent` run on the source, the rest on the target.

-- name: counts
-- The rows, and the values of each column that are not NULL.
SELECT count(*){% for column in columns %}, count({{ column.name | name }}){% endfor %}
FROM {{ table }} AS given;

-- name: sent
-- Integers and floats leave as they are. The rest leave as text, since a driver would change some
-- values, such as an infinite date. A zoned time is in UTC, whatever the session's zone. Only
-- Spark writes a + before a year of five digits.
SELECT
    {% call(route) each(routes) %}
    {% set value = route.column.name | name %}
    {% if route.column.kind == 'integer' %}{{ value }}
    {% elif route.type in ('real', 'double') %}{{ as_double(value) }}
    {% elif route.column.is_time %}
    {% set time = in_utc(value) if route.type == 'timestamptz' else value %}
    trim(LEADING '+' FROM {{ spelled(time, route.column) }})
    {% else %}{{ spelled(value, route.column) }}
    {% endif %} AS {{ route.staged }}
    {% endcall %}
FROM {{ table }} AS given;

-- name: received
-- A value that came as text follows one more character, so that an empty text differs from NULL.
-- A column that came as floats has no NULL, but DuckDB takes in a NaN as one.
SELECT
    {% call(route) each(routes) %}
    {% set value %}
        {% if route.kind == 'integer' %}{{ route.staged }}
        {% elif route.kind == 'number' %}coalesce({{ route.staged }}, {{ as_double("'NaN'") }})
        {% elif route.kind == 'text' %}substr(nullif({{ route.staged }}, ''), 2)
        {% else %}CAST(NULL AS {{ TEXT }})
        {% endif %}
    {% endset %}
    {{ restored(value, route.type) }} AS {{ route.column.name | name }}
    {% endcall %}
FROM {{ rows }} AS staged;

-- name: null_of
-- This fails if the engine lacks the type, or cannot read it from text.
SELECT {{ restored('CAST(NULL AS ' ~ TEXT ~ ')', type) }} AS nothing;
