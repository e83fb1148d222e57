-- Find schemas and tables in PostgreSQL's system catalogue.

-- name: schemas_with
SELECT nspname
FROM pg_class
JOIN pg_namespace ON pg_namespace.oid = relnamespace
WHERE relname = {{ table }}
    AND has_schema_privilege(pg_namespace.oid, 'USAGE')
    AND has_table_privilege(pg_class.oid, 'SELECT');

-- name: tables_in
-- An empty schema gives one NULL, and a missing one no row.
SELECT relname
FROM pg_namespace
LEFT JOIN pg_class ON pg_namespace.oid = relnamespace AND relkind NOT IN ('i', 'I')
WHERE nspname = {{ schema }};

-- name: unmarked
SELECT relname
FROM pg_class
JOIN pg_namespace ON pg_namespace.oid = relnamespace
WHERE nspname = {{ schema }}
    AND NOT EXISTS (
        SELECT 1 FROM pg_constraint
        WHERE conrelid = pg_class.oid AND conname = 'made_by_graphminer'
    );
