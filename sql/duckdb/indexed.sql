-- The tables with an index or a key. gm makes neither, so these are a user's.
SELECT lower(table_name)
FROM duckdb_tables()
WHERE database_name = current_database() AND lower(schema_name) = {{ schema }} AND index_count > 0
