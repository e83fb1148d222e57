-- The views that read a table. DuckDB does not track them, so their queries are parsed.
WITH parsed AS (
    SELECT
        schema_name,
        view_name,
        json_serialize_sql(regexp_replace(sql, '^CREATE (?:[^"]|"[^"]*")*? AS ', '')) AS tree
    FROM duckdb_views()
    WHERE database_name = current_database() AND NOT internal AND contains(lower(sql), {{ name }})
)
SELECT DISTINCT schema_name, view_name
FROM parsed, json_tree(tree) AS part
WHERE part.type = 'OBJECT'
    AND (part.value ->> 'type') = 'BASE_TABLE'
    AND lower(part.value ->> 'table_name') = {{ name }}
    AND lower(coalesce(nullif(part.value ->> 'schema_name', ''), schema_name)) = {{ schema }}
    AND lower(part.value ->> 'catalog_name') IN ('', lower(current_database()))
ORDER BY schema_name, view_name
