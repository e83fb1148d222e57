-- Reading a database that --source-db names. It may be of any kind.

-- name: read_only
SET TRANSACTION READ ONLY;

-- name: select
{# Only on PostgreSQL is a column ever converted. #}
SELECT
    {% call(column) each(columns) %}
    {% set name, conversion = column %}
    {% if conversion == 'text' %}CAST({{ name }} AS text)
    {% elif conversion == 'inet' %}CAST({{ name }} AS inet)
    {% elif conversion == 'money' %}CAST({{ name }} AS numeric)
    {% elif conversion == 'seconds' %}CAST(extract(epoch FROM {{ name }}) AS double precision)
    {% else %}{{ name }}{% endif %}
    {% endcall %}
    {% if not columns %}*{% endif %}
FROM {{ relation }} gm_given
{% if limit == 0 %}WHERE 1 = 0{% elif limit %}LIMIT {{ limit }}{% endif %};
