-- PostgreSQL's block plan for steps over whole vectors: a speed-up of join_plan.sql.
--
-- A vector is packed into one array for each partition. A row of the matrix is a block of up to 16
-- sources with one target, whose entries are looked up by subscript. That saves the join, and most
-- of the cost that PostgreSQL has for each row.

-- name: blocks (partition by target, entries.target, nodes.id)
-- Each target's sources, 16 to a row. Every node has a row, and 0 fills what is left of it.
SELECT
    target
    {% for slot in range(1, 17) %}
    , coalesce(sources[start + {{ slot }}], 0) AS s{{ slot }}
    {% endfor %}
    {% for slot in range(1, 17) if weighted %}
    , coalesce(weights[start + {{ slot }}], 0) AS w{{ slot }}
    {% endfor %}
FROM (
    SELECT
        target,
        {% if weighted %}array_agg(weight) FILTER (WHERE source > 0) AS weights,{% endif %}
        array_agg(source) FILTER (WHERE source > 0) AS sources
    FROM (
        SELECT source, target{% if weighted %}, weight{% endif %} FROM {{ entries }} AS entries
        UNION ALL
        SELECT 0, id{% if weighted %}, 0{% endif %} FROM {{ nodes }}
        ORDER BY target, source
    ) AS sorted
    GROUP BY target
    ORDER BY target
) AS grouped
CROSS JOIN generate_series(0, coalesce(cardinality(sources), 1) - 1, 16) AS start;

-- name: no_vectors
-- A table for packed vectors. Each row holds one partition of one vector, from the id `first`.
SELECT 0 AS vector, 0 AS first, CAST('{}' AS double precision[]) AS entries WHERE FALSE;

-- name: pack (partition by hand)
INSERT INTO {{ into.table }}
SELECT {{ into.number }}, {{ partition.first }}, ARRAY(
    SELECT CAST(coalesce(given.value, 0) AS double precision) {{ FLUSH }}
    FROM (SELECT generate_series({{ partition.first }}, {{ partition.last }}) AS id) AS every_node
    LEFT JOIN (SELECT * FROM {{ rows }} AS given WHERE {{ in_partition('id') }}) AS given USING (id)
    ORDER BY id
);

-- name: product
-- Most blocks are nearly empty, so the sum stops at the first unused slot.
SELECT target AS id, target - {{ partition.first - 1 }} AS place, sum(
    {% for slots in [1, 2], [3, 4], [5, 6], [7, 8], [9, 10, 11, 12], [13, 14, 15, 16] %}
    {% if not loop.first %}+ CASE WHEN s{{ slots[0] }} = 0 THEN 0 ELSE{% endif %}
        {% call(slot) each(slots, ' + ') %}
        {% if weighted %}w{{ slot }} * {% endif %}sent[s{{ slot }}]
        {% endcall %}
    {% endfor %}
    END END END END END
) AS {{ name }}
FROM {{ blocks }}
WHERE {{ in_partition('target') }}
GROUP BY target
ORDER BY target;

-- name: every_node
SELECT place + {{ partition.first - 1 }} AS id, place
FROM (SELECT generate_series(1, {{ partition.last - partition.first + 1 }}) AS place) AS places;

-- name: with_entries
-- Those rows, with their entries in the arrays that `step` unpacks.
SELECT * {% for names in inputs.values() %}{% for name in names %}
    , unpacked.{{ names | first }}[place] AS {{ name }}
{% endfor %}{% endfor %}
FROM {{ rows }} AS in_order;

-- name: step (partition by hand)
-- An analysis's statement over the above, in one pass: multiply, compute, sum and pack.
-- A subscript into a stored array would unpack all of it each time. So `unpacked` copies each
-- array once, and LATERAL hands the copies to the inner query by reference.
{% macro stored(vector, partition) -%}
(
    SELECT entries FROM {{ vector.table }}
    WHERE vector = {{ vector.number }} AND first = {{ partition.first }}
)
{%- endmacro %}
-- The blocks come in order from their index, so nothing needs sorting or hashing.
SET LOCAL enable_sort = off;
SET LOCAL enable_hashagg = off;

WITH step AS MATERIALIZED (
    SELECT done.*
    FROM (
        SELECT
            {% for vector, names in inputs.items() %}
            {{ stored(vector, partition) }} || '{}'::float8[] AS {{ names | first }},
            {% endfor %}
            -- Entry 0 is a 0, for the slots that a block does not use.
            '[0:0]={0}'::float8[]
            {% for other in partitions if sent %}|| {{ stored(sent, other) }}{% endfor %} AS sent
        OFFSET 0
    ) AS unpacked
    CROSS JOIN LATERAL (
        SELECT
            {% if into %}array_agg(value {{ FLUSH }}) AS entries,{% endif %}
            ARRAY[{% call(term) each(terms) %}sum({{ term }}){% endcall %}]::float8[] AS sums
        FROM {{ statement }} AS stepped
    ) AS done
)
{% if into %}
, stored AS (
    INSERT INTO {{ into.table }} SELECT {{ into.number }}, {{ partition.first }}, entries FROM step
)
{% endif %}
SELECT sums FROM step;

-- name: unpack
-- Vectors side by side, as rows.
{% set lead = vectors | first | name %}
SELECT
    generate_series({{ lead }}.first, {{ lead }}.first + cardinality({{ lead }}.entries) - 1) AS id
    {% for name in vectors %}, unnest({{ name | name }}.entries) AS {{ name | name }}{% endfor %}
FROM {% call(name) each(vectors) %}{{ vectors[name].table }} AS {{ name | name }}{% endcall %}
WHERE {% call(name) each(vectors, ' AND ') %}
    {{ name | name }}.vector = {{ vectors[name].number }}
    AND {{ name | name }}.first = {{ lead }}.first
{% endcall %};
