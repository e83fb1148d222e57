-- Statements that every engine takes.

-- name: all
SELECT * FROM {{ relation }} AS everything;

-- name: describe
SELECT * FROM {{ relation }} AS described LIMIT 0;

-- name: no_rows
-- Plans a read of no column in particular.
SELECT 1 FROM {{ relation }} AS given LIMIT 0;

-- name: verbatim
{{ sql }};

-- name: insert
INSERT INTO {{ table }}
SELECT * FROM {{ relation }} AS inserted;

-- name: upsert (partition by id, table.id, changes.id)
-- The changed rows, and the rest as they were.
SELECT {{ listed(names) }} FROM {{ changes }}
UNION ALL
SELECT {{ listed(names) }}
FROM {{ table }} AS earlier
WHERE NOT EXISTS (
    SELECT 1 FROM {{ changes }} AS changed
    WHERE {% call(name) each(key, ' AND ') %}changed.{{ name }} = earlier.{{ name }}{% endcall %}
);

-- name: drop_table
DROP TABLE IF EXISTS {{ table }};

-- name: drop_schema
DROP SCHEMA IF EXISTS {{ schema }} RESTRICT;

-- name: commit
COMMIT;

-- name: rollback
ROLLBACK;
