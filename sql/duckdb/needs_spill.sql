-- Whether no session writes to the database, and none has chosen where it spills.
SELECT (readonly OR path IS NULL) AND ends_with(current_setting('temp_directory'), '.tmp')
FROM duckdb_databases()
WHERE database_name = current_database()
