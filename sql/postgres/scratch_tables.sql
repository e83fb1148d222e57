-- The tables that create_scratch.sql made in a schema, and not any that someone else put there.
SELECT relname
FROM pg_class
JOIN pg_namespace ON pg_namespace.oid = relnamespace
WHERE nspname = {{ schema }}
    AND relowner = nspowner
    AND relpersistence = 'u'
    AND 'autovacuum_enabled=false' = ANY(reloptions)
    AND starts_with(relname, 'gm_scratch_')
