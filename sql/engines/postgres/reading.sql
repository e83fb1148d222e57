-- Finding and checking a user's table or query, which gm only reads.

-- name: find_table
-- This also runs on the user's search path.
SELECT nspname, relname
FROM pg_catalog.pg_class
JOIN pg_catalog.pg_namespace ON pg_namespace.oid = relnamespace
WHERE pg_class.oid = CAST(pg_catalog.to_regclass({{ name }}) AS pg_catalog.oid);

-- name: table_columns
-- From the catalogue, since the role may be allowed to select only some of them.
SELECT
    attname,
    (
        WITH RECURSIVE bases (type, depth) AS (
            SELECT atttypid, 0
            UNION ALL
            SELECT typbasetype, depth + 1 FROM pg_type JOIN bases ON oid = type WHERE typtype = 'd'
        )
        SELECT type FROM bases ORDER BY depth DESC LIMIT 1
    ) AS type
FROM pg_attribute
WHERE attrelid = to_regclass({{ table }}) AND attnum > 0 AND NOT attisdropped
ORDER BY attnum;

-- name: types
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
WHERE oid = ANY(CAST({{ numbers }} AS oid[]));

-- name: keys
-- The columns of a table's primary key, and those that are a foreign key by themselves.
SELECT
    own.attname,
    CASE WHEN contype = 'f' THEN CAST(CAST(confrelid AS regclass) AS text) END,
    CASE WHEN confrelid = conrelid THEN other.attname END
FROM pg_constraint
JOIN pg_attribute AS own ON own.attrelid = conrelid AND own.attnum = ANY(conkey)
LEFT JOIN pg_attribute AS other ON other.attrelid = confrelid AND other.attnum = confkey[1]
WHERE conrelid = to_regclass({{ table }})
    AND (contype = 'p' OR (contype = 'f' AND cardinality(conkey) = 1 AND conparentid = 0))
ORDER BY conname;

-- name: check_query
-- A cursor takes one statement and no more. Opening it plans the query without running it.
SELECT pg_catalog.set_config('graphminer.query', {{ sql }}, TRUE);
DO $$
DECLARE
    probe refcursor;
BEGIN
    OPEN probe FOR EXECUTE pg_catalog.current_setting('graphminer.query');
END
$$;

-- name: row_security_off
-- With this, a query that a policy would filter is refused instead.
SET LOCAL row_security = off;

-- name: large_object_writes
SELECT pg_catalog.sum(n_tup_ins + n_tup_upd + n_tup_del)
FROM pg_catalog.pg_stat_xact_sys_tables
WHERE relname IN ('pg_largeobject', 'pg_largeobject_metadata');
