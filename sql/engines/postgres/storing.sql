-- Storing a graph's tables, and finding what others have built on them.
{% macro marked(signature) -%}
ADD CONSTRAINT made_by_graphminer CHECK ('made_by_graphminer' <> {{ signature }}) NOT VALID
{%- endmacro %}
{% macro is_gms(index) -%}
coalesce(obj_description({{ index | code }}, 'pg_class') = 'GraphMiner index', FALSE)
{%- endmacro %}

-- name: default_schema
SELECT pg_catalog.current_schema();

-- name: create_schema
CREATE SCHEMA {{ schema }};
{% if mark %}
COMMENT ON SCHEMA {{ schema }} IS {{ mark }};
{% endif %};

-- name: create_table
{% if shape %}
CREATE TABLE {{ table }} (
    {% call(column) each(shape) %}{{ column.name | name }} {{ column.type }}{% endcall %}
);
{% else %}
CREATE TABLE {{ table }} AS SELECT * FROM {{ relation }} AS published;
{% endif %}
-- The constraint tells gm's table from a user's of the same name, and survives a dump. Without a
-- replica identity, a database that publishes all its tables would refuse to refill this one.
ALTER TABLE {{ table }} {{ marked(signature) }}, REPLICA IDENTITY FULL;

-- name: changed_columns
-- Those that were written after the table's system columns were, unless a grant accounts for that.
SELECT own.attname
FROM pg_attribute AS own
JOIN pg_attribute AS built_in ON built_in.attrelid = own.attrelid AND built_in.attname = 'ctid'
WHERE own.attrelid = to_regclass({{ table }})
    AND (own.attisdropped OR (own.xmin <> built_in.xmin AND own.attacl IS NULL));

-- name: change_columns
ALTER TABLE {{ table }}
    {% for name in dropped %}DROP COLUMN {{ name | name }}, {% endfor %}
    {% for column in added %}ADD COLUMN {{ column.name | name }} {{ column.type }}, {% endfor %}
    DROP CONSTRAINT IF EXISTS made_by_graphminer,
    {{ marked(signature) }};

-- name: access
-- The columns of `_Access` in graphminer/engines/postgres/publishing.py. Whatever is built on a
-- table depends on it, as do gm's own mark and indexes.
SELECT
    relrowsecurity
        OR relacl IS NOT NULL
        OR EXISTS (SELECT 1 FROM pg_attribute WHERE attrelid = pg_class.oid AND attacl IS NOT NULL)
        OR EXISTS (
            SELECT 1
            FROM pg_depend
            LEFT JOIN pg_constraint
                ON classid = CAST('pg_constraint' AS regclass) AND pg_constraint.oid = objid
            WHERE refclassid = CAST('pg_class' AS regclass) AND refobjid = pg_class.oid
                AND deptype IN ('n', 'a')
                AND conname IS DISTINCT FROM 'made_by_graphminer'
                AND NOT {{ is_gms('objid') }}
        ),
    EXISTS (SELECT 1 FROM pg_default_acl) OR EXISTS (SELECT 1 FROM pg_publication),
    row_security_active(pg_class.oid)
FROM pg_class
WHERE oid = to_regclass({{ table }});

-- name: dependents
-- What a user has put on a table, and would lose unasked if it were emptied or dropped, or if
-- some `columns` were. PostgreSQL itself objects for a view or a policy.
SELECT 'foreign key ' || conname || ' of ' || CAST(CAST(conrelid AS regclass) AS text)
FROM pg_constraint
WHERE confrelid = to_regclass({{ table }})
{% if dropping %}
UNION ALL
SELECT 'index ' || CAST(CAST(indexrelid AS regclass) AS text)
FROM pg_index
WHERE indrelid = to_regclass({{ table }}) AND NOT {{ is_gms('indexrelid') }}
{% elif columns %}
UNION ALL
SELECT coalesce(pg_describe_object(classid, objid, objsubid), 'grant on the column ' || attname)
FROM pg_attribute
LEFT JOIN pg_depend ON refclassid = CAST('pg_class' AS regclass)
    AND refobjid = attrelid AND refobjsubid = attnum AND deptype = 'a'
    AND NOT {{ is_gms('objid') }}
WHERE attrelid = to_regclass({{ table }})
    AND attname IN ({{ listed(columns) }})
    AND (objid IS NOT NULL OR attacl IS NOT NULL)
{% endif %};

-- name: empty
{% if truncate %}TRUNCATE{% else %}DELETE FROM{% endif %} ONLY {{ table }};

-- name: vacuum
VACUUM (ANALYZE, TRUNCATE FALSE, SKIP_LOCKED) {{ table }};

-- name: schema_contents
-- Anything at all in a schema: tables, but also functions and types.
SELECT 1
FROM pg_depend
JOIN pg_namespace ON pg_namespace.oid = refobjid
WHERE refclassid = CAST('pg_namespace' AS regclass) AND nspname = {{ schema }} AND deptype = 'n'
LIMIT 1;
