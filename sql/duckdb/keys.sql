-- The columns of a table's primary key, and those that are a foreign key by themselves.
SELECT
    unnest(constraint_column_names),
    CASE WHEN constraint_type = 'FOREIGN KEY' THEN referenced_table END,
    CASE WHEN lower(referenced_table) = lower(table_name) THEN referenced_column_names[1] END
FROM duckdb_constraints()
WHERE database_name = current_database() AND schema_name = {{ schema }} AND table_name = {{ name }}
    AND (
        constraint_type = 'PRIMARY KEY'
        OR (constraint_type = 'FOREIGN KEY' AND len(constraint_column_names) = 1)
    )
