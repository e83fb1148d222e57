-- Find schemas and tables in DuckDB's system catalogue.

{% macro in_schema(schema) -%}
database_name = current_database() AND {{ folded('schema_name') }} = {{ schema }}
{%- endmacro %}
{# The tables and views, in half the time that information_schema takes. #}
{% macro relations(schema) -%}
SELECT {{ folded('table_name') }} FROM duckdb_tables() WHERE {{ in_schema(schema) }}
UNION ALL
SELECT {{ folded('view_name') }} FROM duckdb_views() WHERE {{ in_schema(schema) }} AND NOT internal
{%- endmacro %}

-- name: schemas_with
SELECT schema_name
FROM duckdb_tables()
WHERE database_name = current_database() AND table_name = {{ table }};

-- name: tables_in
-- The schema itself gives a NULL, so only a missing one gives no row.
SELECT NULL FROM duckdb_schemas() WHERE {{ in_schema(schema) }}
UNION ALL
{{ relations(schema) }};

-- name: unmarked
-- DuckDB does not keep a constraint's name, so the mark is known by what it checks.
({{ relations(schema) }})
EXCEPT
SELECT {{ folded('table_name') }}
FROM duckdb_constraints()
WHERE {{ in_schema(schema) }}
    AND (
        contains(expression, '''made_by_graphminer''')
        -- A user's table may have the older mark too, so it counts only in gm's own schemas.
        OR starts_with({{ schema }}, 'gm_')
            AND lower(expression) IN ('true', 'cast(''t'' as boolean)')
    );

-- name: signature
SELECT unnest(regexp_extract(expression, '([0-9a-f]+)-([0-9a-f]+)', ['name', 'columns']))
FROM duckdb_constraints()
WHERE {{ in_schema(schema) }} AND {{ folded('table_name') }} = {{ table }}
    AND contains(expression, '''made_by_graphminer''');
