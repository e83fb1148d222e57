-- What a schema may hold besides tables and views.
SELECT name
FROM (
    SELECT database_name, schema_name, function_name AS name FROM duckdb_functions()
    UNION ALL
    SELECT database_name, schema_name, sequence_name FROM duckdb_sequences()
    UNION ALL
    SELECT database_name, schema_name, type_name FROM duckdb_types()
) AS objects
WHERE database_name = current_database() AND lower(schema_name) = {{ schema }}
