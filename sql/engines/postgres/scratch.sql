-- Scratch tables, and the derived tables that are cached in a graph's schema.

-- name: create_scratch
CREATE {% if table.schema == 'pg_temp' %}TEMPORARY{% else %}UNLOGGED{% endif %} TABLE {{ table }} (
    {% call(column) each(shape) %}{{ column.name | name }} {{ column.type }}{% endcall %}
) WITH (autovacuum_enabled = FALSE, toast.autovacuum_enabled = FALSE)
{% for column in shape if column.type.text.endswith('[]') %};
-- Compressing an array takes longer than writing it.
ALTER TABLE {{ table }} ALTER {{ column.name | name }} SET STORAGE EXTERNAL
{% endfor %};

-- name: copy
COPY {{ table }} FROM STDIN (FORMAT binary);

-- name: partition
-- One connection's share of a statement: the rows in its range of ids, from tables cut likewise.
{% if tables %}WITH {% endif %}
{% call(name) each(tables) %}{{ name }} AS NOT MATERIALIZED {{ tables[name] }}{% endcall %}
SELECT * FROM {{ relation }} AS whole {% if column %}WHERE {{ in_partition(column) }}{% endif %};

-- name: insert_hashing
-- The planner takes a partition's filters, or a join's keys, for independent, and so expects far
-- too few rows. With no index to look rows up in, a nested loop would then take quadratic time.
SET LOCAL enable_nestloop = off;
INSERT INTO {{ table }}
SELECT * FROM {{ relation }} AS inserted;

-- name: refill
-- The driver reports on the last statement alone, so that one counts the rows.
DELETE FROM {{ table }};
{% if hashing %}SET LOCAL enable_nestloop = off;{% endif %}
INSERT INTO {{ table }}
SELECT * FROM {{ relation }} AS inserted;
ANALYZE {{ table }};
SELECT count(*) FROM {{ table }};

-- name: analyze
ANALYZE {{ table }};

-- name: update
UPDATE {{ table }} AS earlier
SET {% call(name) each(names) %}{{ name }} = changed.{{ name }}{% endcall %}
FROM {{ changes }} AS changed
WHERE {% call(name) each(key, ' AND ') %}changed.{{ name }} = earlier.{{ name }}{% endcall %};

-- name: missing
SELECT {{ listed(names) }}
FROM {{ changes }} AS changed
WHERE NOT EXISTS (
    SELECT 1 FROM {{ table }} AS earlier
    WHERE {% call(name) each(key, ' AND ') %}changed.{{ name }} = earlier.{{ name }}{% endcall %}
);

-- name: index
CREATE INDEX {{ name | name }} ON {{ table }}
    {% if hashed %}USING hash {% endif %}({{ listed(key) }});
{% if stored %}
COMMENT ON INDEX {{ table.schema | name }}.{{ name | name }} IS 'GraphMiner index';
{% endif %}
-- From a small sample, the planner would expect many times too many rows for each look-up.
SET LOCAL default_statistics_target = 100;
ANALYZE {{ table }} ({{ listed(key) }});

-- name: empty
{% if truncate %}TRUNCATE{% else %}DELETE FROM{% endif %} {{ table }};

-- name: cache
COMMENT ON TABLE {{ table }} IS {{ mark }};
ALTER TABLE {{ table }} SET SCHEMA {{ schema }};
ALTER TABLE {{ schema }}.{{ table.name | name }} RENAME TO {{ name }};

-- name: marked_tables
SELECT relname, obj_description(pg_class.oid, 'pg_class')
FROM pg_class
JOIN pg_namespace ON pg_namespace.oid = relnamespace
WHERE nspname = {{ schema }} AND obj_description(pg_class.oid, 'pg_class') LIKE {{ marks }};

-- name: any_row
SELECT 1 FROM {{ table }} LIMIT 1;

-- name: marked_schemas
SELECT nspname
FROM pg_namespace
WHERE obj_description(oid, 'pg_namespace') = {{ mark }} AND pg_has_role(nspowner, 'USAGE');

-- name: scratch_tables
-- The tables that `create_scratch` made in a schema, and not any that someone else put there.
SELECT relname
FROM pg_class
JOIN pg_namespace ON pg_namespace.oid = relnamespace
WHERE nspname = {{ schema }}
    AND relowner = nspowner
    AND relpersistence = 'u'
    AND 'autovacuum_enabled=false' = ANY(reloptions)
    AND starts_with(relname, 'gm_scratch_');

-- name: littered_catalogs
-- The server keeps these counts from one start to the next.
SELECT relname
FROM pg_class
WHERE relnamespace = CAST('pg_catalog' AS regnamespace)
    AND relkind = 'r'
    AND pg_stat_get_dead_tuples(oid) > {{ most }};
