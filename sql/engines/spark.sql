-- Spark's own statements: a user's data, and the schemas and tables of a catalogue.

-- name: snapshot
-- The cast sheds a collation, under which two labels could count as one.
SELECT {% call(column) each(columns) %}
    CAST({{ column.name | name }} AS {{ column.type }})
        {% if column.kind == 'text' %} COLLATE UTF8_BINARY{% endif %}
        AS {{ column.name | name }}
{% endcall %}
FROM {{ relation }} AS given;

-- name: file_lines
-- A Spark Connect server may have another file at the same path.
SELECT
    CASE
        WHEN _metadata.file_size = {{ size }} THEN value
        ELSE raise_error('the cluster has another file of this name')
    END AS line
FROM {{ file }};

-- name: schemas
SHOW SCHEMAS IN {{ catalog }};

-- name: describe_schema
DESCRIBE SCHEMA EXTENDED {{ schema }};

-- name: create_schema
CREATE SCHEMA IF NOT EXISTS {{ schema }} WITH DBPROPERTIES ({{ mark }});

-- name: adopt_schema
ALTER SCHEMA {{ schema }} SET DBPROPERTIES ({{ mark }});

-- name: tables
SHOW TABLES IN {{ schema }};

-- name: views
SHOW VIEWS IN {{ schema }};

-- name: describe_table
DESCRIBE TABLE EXTENDED {{ table }};

-- name: flag
CREATE TABLE {{ table }} (flag int) TBLPROPERTIES ({{ mark }});

-- name: adopt_table
ALTER TABLE {{ table }} SET TBLPROPERTIES ({{ mark }});

-- name: rename
ALTER TABLE {{ table }} RENAME TO {{ to }};
