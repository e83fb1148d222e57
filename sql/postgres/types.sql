SELECT
    oid,
    CASE
        WHEN typname IN ('int2', 'int4', 'int8') THEN 'integer'
        WHEN typname IN ('float4', 'float8', 'numeric') THEN 'number'
        WHEN typcategory = 'S' THEN 'text'
        WHEN typname IN ('date', 'timestamp', 'timestamptz') THEN 'time'
        ELSE 'other'
    END,
    format_type(oid, -1),
    -- A table with a column of the user's own type would keep them from dropping that type.
    typtype <> 'p' AND typname <> '_record' AND (
        typnamespace = CAST('pg_catalog' AS regnamespace) OR (typtype = 'b' AND typcategory <> 'A')
    ),
    -- An extension's type has its operators beside it.
    (
        SELECT nspname FROM pg_namespace
        WHERE pg_namespace.oid = typnamespace AND typtype = 'b' AND nspname <> 'pg_catalog'
    )
FROM pg_type
WHERE oid = ANY(CAST({{ numbers }} AS oid[]))
