-- DuckDB's own statements: the session, scratch tables, a user's data, and stored tables.

-- name: settings
SET enable_progress_bar = FALSE;
-- What gm's SQL takes for granted, whatever another connection has set for the whole file.
SET SESSION default_order = 'ascending';
SET SESSION default_null_order = 'nulls_last';
SET SESSION default_collation = '';
SET SESSION integer_division = FALSE;
SET SESSION ieee_floating_point_ops = TRUE;
SET SESSION preserve_insertion_order = TRUE;
SET SESSION preserve_identifier_case = TRUE;

-- name: sum_in_arrays
SET SESSION perfect_ht_threshold = {{ bits }};

-- name: setting
SELECT current_setting({{ name }});

-- name: set_limit
SET {{ name }} = {{ value }};

-- name: reset_limit
RESET {{ name }};

-- name: recast
-- The rows of a statement, in its order. `casts` has a type or nothing for each column's number.
SELECT
    {% for at, type in casts.items() %}
    {% if type %}CAST(#{{ at }} AS {{ type }}){% else %}#{{ at }}{% endif %}
    {% if not loop.last %},{% endif %}
    {% endfor %}
FROM (
    {{ select }}
) AS given;

-- name: needs_spill
-- Whether no session writes to the database, and none has chosen where it spills.
SELECT (readonly OR path IS NULL) AND ends_with(current_setting('temp_directory'), '.tmp')
FROM duckdb_databases()
WHERE database_name = current_database();

-- name: spill
SET temp_directory = {{ folder }};

-- name: names
SELECT
    current_database(),
    (SELECT path IS NOT NULL FROM duckdb_databases() WHERE database_name = current_database()),
    list(keyword_name)
FROM duckdb_keywords()
WHERE keyword_category <> 'unreserved';

-- name: begin
BEGIN TRANSACTION{% if read_only %} READ ONLY{% endif %};

-- name: attach
ATTACH {{ file }} AS {{ name }} (READ_WRITE);

-- name: detach
DETACH DATABASE IF EXISTS {{ name }};

-- name: scratch
CREATE {% if temporary %}TEMPORARY {% endif %}TABLE {{ table }} AS
SELECT * FROM {{ relation }} AS inserted;

-- name: empty_scratch
CREATE TEMPORARY TABLE {{ table }} (
    {% call(column) each(shape) %}{{ column.name | name }} {{ column.type }}{% endcall %}
);

-- name: page
SELECT * FROM {{ table }} WHERE rowid BETWEEN {{ first }} AND {{ last }};

-- name: page_of_lines
SELECT string_agg(field1, chr(10) ORDER BY rowid) || chr(10)
FROM {{ table }}
WHERE rowid BETWEEN {{ first }} AND {{ last }};

-- name: find_table
-- Names are the same in any case.
SELECT table_schema, table_name
FROM information_schema.tables
WHERE table_catalog = current_database()
    AND lower(table_schema)
        = lower({% if schema %}{{ schema }}{% else %}current_schema(){% endif %})
    AND lower(table_name) = lower({{ name }});

-- name: keys
-- The columns of a table's primary key, and those that are a foreign key by themselves.
SELECT
    unnest(constraint_column_names),
    CASE WHEN constraint_type = 'FOREIGN KEY' THEN referenced_table END,
    CASE WHEN lower(referenced_table) = lower(table_name) THEN referenced_column_names[1] END
FROM duckdb_constraints()
WHERE database_name = current_database() AND schema_name = {{ schema }} AND table_name = {{ name }}
    AND (
        constraint_type = 'PRIMARY KEY'
        OR (constraint_type = 'FOREIGN KEY' AND len(constraint_column_names) = 1)
    );

-- name: file_lines
-- One column, since the separator is the line end. A mixture of line ends is an error.
SELECT line
FROM read_csv(
    {{ pattern }}, columns = {'line': 'varchar'}, compression = {{ compression }},
    delim = {{ '\n' }}, quote = '', escape = '', header = FALSE, auto_detect = FALSE,
    hive_partitioning = FALSE
);

-- name: indexed
-- The tables with an index or a key. gm makes neither, so these are a user's.
SELECT {{ folded('table_name') }}
FROM duckdb_tables()
WHERE database_name = current_database() AND {{ folded('schema_name') }} = {{ schema }}
    AND index_count > 0;

-- name: views_on
-- The views that read a table. DuckDB does not track them, so their queries are parsed.
WITH parsed AS (
    SELECT
        schema_name,
        view_name,
        json_serialize_sql(regexp_replace(sql, '^CREATE (?:[^"]|"[^"]*")*? AS ', '')) AS tree
    FROM duckdb_views()
    WHERE database_name = current_database() AND NOT internal
        AND contains({{ folded('sql') }}, {{ name }})
)
SELECT DISTINCT schema_name, view_name
FROM parsed, json_tree(tree) AS part
WHERE part.type = 'OBJECT'
    AND (part.value ->> 'type') = 'BASE_TABLE'
    AND {{ folded("part.value ->> 'table_name'") }} = {{ name }}
    AND {{ folded("coalesce(nullif(part.value ->> 'schema_name', ''), schema_name)") }}
        = {{ schema }}
    AND lower(part.value ->> 'catalog_name') IN ('', lower(current_database()))
ORDER BY schema_name, view_name;

-- name: other_objects
-- What a schema may hold besides tables and views.
SELECT name
FROM (
    SELECT database_name, schema_name, function_name AS name FROM duckdb_functions()
    UNION ALL
    SELECT database_name, schema_name, sequence_name FROM duckdb_sequences()
    UNION ALL
    SELECT database_name, schema_name, type_name FROM duckdb_types()
) AS objects
WHERE database_name = current_database() AND {{ folded('schema_name') }} = {{ schema }};

-- name: create_schema
CREATE SCHEMA IF NOT EXISTS {{ schema }};

-- name: create_table
-- The constraint marks the table as gm's, also in a copy of the database.
CREATE OR REPLACE TABLE {{ table }} (
    {% call(column) each(shape) %}{{ column.name | name }} {{ column.type }}{% endcall %},
    CHECK ('made_by_graphminer' <> {{ signature }})
);

-- name: empty_table
DELETE FROM {{ table }};
