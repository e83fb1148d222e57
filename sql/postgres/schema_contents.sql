-- Anything at all in a schema: tables, but also functions and types.
SELECT 1
FROM pg_depend
JOIN pg_namespace ON pg_namespace.oid = refobjid
WHERE refclassid = CAST('pg_namespace' AS regclass) AND nspname = {{ schema }} AND deptype = 'n'
LIMIT 1
