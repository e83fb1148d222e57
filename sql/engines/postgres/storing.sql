-- Storing a graph's tables, and finding what others have built on them.

-- name: publications
-- The publications that take every new table, and whether gm has stored a table here before.
SELECT pubname, EXISTS (SELECT 1 FROM pg_constraint WHERE conname = 'made_by_graphminer')
FROM pg_publication
WHERE puballtables
ORDER BY 1;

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
ALTER TABLE {{ table }}
    ADD CONSTRAINT made_by_graphminer CHECK (TRUE) NOT VALID,
    REPLICA IDENTITY FULL;

-- name: dependents
-- What a user has put on a table, and would lose unasked if it were dropped or emptied.
SELECT 'foreign key ' || conname || ' of ' || CAST(CAST(conrelid AS regclass) AS text)
FROM pg_constraint
WHERE confrelid = to_regclass({{ table }})
{% if dropping %}
UNION ALL
SELECT 'index ' || CAST(CAST(indexrelid AS regclass) AS text)
FROM pg_index
WHERE indrelid = to_regclass({{ table }})
{% endif %};

-- name: refill
DELETE FROM ONLY {{ table }};
INSERT INTO {{ table }} SELECT * FROM {{ relation }} AS published;

-- name: vacuum
VACUUM (ANALYZE, TRUNCATE FALSE, SKIP_LOCKED) {{ table }};

-- name: schema_contents
-- Anything at all in a schema: tables, but also functions and types.
SELECT 1
FROM pg_depend
JOIN pg_namespace ON pg_namespace.oid = refobjid
WHERE refclassid = CAST('pg_namespace' AS regclass) AND nspname = {{ schema }} AND deptype = 'n'
LIMIT 1;
