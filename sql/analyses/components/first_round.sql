-- A speed-up of components.sql on PostgreSQL: its first round, which is most of its work, on packed
-- vectors. A tree need not be flat here, since any map that keeps each node in its component, and
-- never raises it, leaves a smaller graph with the same components.
--
--     least ← least_neighbor;  parents ← hook, then jump;  links ← contract;  the other rounds
--     members
--
-- `inside` is above 0 for the nodes to keep, if not all are. The others have the parent 0.
{% from "macros/packed" import array_of, integer_at %}

-- name: inside
SELECT id, 1 AS value FROM {{ nodes }};

-- name: least_neighbor
SELECT
    source AS id,
    {% if inside %}
    CASE WHEN {{ array_of(inside) }}[source] > 0 THEN coalesce((
        SELECT target FROM (SELECT unnest(targets) AS target) AS links
        WHERE {{ array_of(inside) }}[target] > 0
        LIMIT 1
    ), source) END
    {% else %}coalesce(targets[1], source){% endif %} AS value
FROM {{ lists }};

-- name: hook
SELECT id, least({{ integer_at(least, 'id') }}, {{ integer_at(least, integer_at(least, 'id')) }})
    AS value
FROM (SELECT generate_series({{ partition.first }}, {{ partition.last }}) AS id) AS nodes;

-- name: jump
{% macro ancestor(height) -%}
{{ integer_at(parents, ancestor(height - 1) if height > 1 else 'id') }}
{%- endmacro %}
SELECT id, {{ ancestor(4) }} AS value
FROM (SELECT generate_series({{ partition.first }}, {{ partition.last }}) AS id) AS nodes;

-- name: contract (partition by lists.source)
SELECT DISTINCT CAST(one AS integer) AS source, CAST(other AS integer) AS target
FROM (
    SELECT one, {{ array_of(parents) }}[unnest(targets)] AS other
    FROM (
        SELECT targets, {{ array_of(parents) }}[source] AS one FROM {{ lists }} OFFSET 0
    ) AS lists
    WHERE one > 0
) AS links
WHERE one < other;

-- name: members (partition by id)
SELECT first.id, coalesce(roots.parent, CAST(first.parent AS integer)) AS component
FROM {{ parents }} AS first
LEFT JOIN {{ roots }} AS roots ON roots.id = CAST(first.parent AS integer)
WHERE first.parent > 0;
