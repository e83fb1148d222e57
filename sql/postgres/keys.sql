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
ORDER BY conname
