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
ORDER BY attnum
