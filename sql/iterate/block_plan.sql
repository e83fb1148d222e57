-- name: matrix
-- Each target's sources, 16 to a row. Every node has a row, and 0 fills what is left of it.
SELECT
    target
    {% for slot in range(1, 17) %}
    , coalesce(sources[start + {{ slot }}], 0) AS s{{ slot }}
    {% endfor %}
    {% for slot in range(1, 17) if matrix.weighted %}
    , coalesce(weights[start + {{ slot }}], 0) AS w{{ slot }}
    {% endfor %}
FROM (
    SELECT
        target,
        {% if matrix.weighted %}
        array_agg(weight) FILTER (WHERE source > 0) AS weights,
        {% endif %}
        array_agg(source) FILTER (WHERE source > 0) AS sources
    FROM (
        SELECT * FROM {{ matrix.entries }} AS entries WHERE {{ in_part('target') }}
        UNION ALL
        SELECT 0, id{% if matrix.weighted %}, 0{% endif %}
        FROM {{ nodes }}
        WHERE {{ in_part('id') }}
        ORDER BY target, source
    ) AS sorted
    GROUP BY target
    ORDER BY target
) AS grouped
CROSS JOIN generate_series(0, coalesce(cardinality(sources), 1) - 1, 16) AS start;

-- name: no_vectors
-- A table for packed vectors. Each row holds one part of one vector, from the id `first`.
SELECT 0 AS vector, 0 AS first, CAST('{}' AS double precision[]) AS entries
WHERE FALSE;

-- name: vector
-- Pack rows of id and value.
INSERT INTO {{ into.table }}
SELECT {{ into.number }}, {{ part.first }}, ARRAY(
    SELECT {{ flushed(as_double('coalesce(given.value, 0)')) }}
    FROM (SELECT generate_series({{ part.first }}, {{ part.last }}) AS id) AS every_node
    LEFT JOIN (SELECT * FROM {{ rows }} AS given WHERE {{ in_part('id') }}) AS given USING (id)
    ORDER BY id
);

-- name: step
{#
    A whole step for one part of the nodes, in one pass: multiply, assign, measure and pack.

    A subscript into a stored array would unpack all of it each time. So `unpacked` copies each
    array once, and LATERAL hands the copies to the inner query by reference.
#}
{% macro packed(vector, part) -%}
(
    SELECT entries FROM {{ vector.table }}
    WHERE vector = {{ vector.number }} AND first = {{ part.first }}
)
{%- endmacro %}

{% macro lookups(slots) -%}
{% call(slot) each(slots, ' + ') %}
{% if multiplied.matrix.weighted %}w{{ slot }} * {% endif %}sent[s{{ slot }}]
{% endcall %}
{%- endmacro %}

-- The blocks come in order from their index, so nothing needs sorting or hashing.
SET LOCAL enable_sort = off;
SET LOCAL enable_hashagg = off;

WITH step AS MATERIALIZED (
    SELECT done.*
    FROM (
        SELECT
            {% for alias, vector in inputs.items() %}
            {{ packed(vector, part) }} || '{}'::float8[] AS {{ alias }},
            {% endfor %}
            -- Entry 0 is a 0, for the slots that a block does not use.
            '[0:0]={0}'::float8[]
            {% for other in parts if multiplied %}
            || {{ packed(multiplied.vector, other) }}
            {% endfor %} AS sent
        OFFSET 0
    ) AS unpacked
    CROSS JOIN LATERAL (
        SELECT
            {% if into %}array_agg(value) AS entries,{% endif %}
            ARRAY[{{ self.measure() }}]::float8[] AS measures
        FROM (
            SELECT *{% if into %}, {{ flushed(self.assign()) }} AS value{% endif %}
            FROM (
                SELECT *, id - {{ part.first - 1 }} AS slot
                FROM (
                    {% if multiplied %}
                    -- Most blocks are nearly empty, so the sum stops at the first unused slot.
                    SELECT target AS id, sum(
                        {{ lookups([1, 2]) }}
                        {% for slots in [3, 4], [5, 6], [7, 8], [9, 10, 11, 12], [13, 14, 15, 16] %}
                        + CASE WHEN s{{ slots[0] }} = 0 THEN 0 ELSE {{ lookups(slots) }}
                        {% endfor %}
                        END END END END END
                    ) AS received
                    FROM {{ blocks }}
                    WHERE {{ in_part('target') }}
                    GROUP BY target
                    ORDER BY target
                    {% else %}
                    SELECT generate_series({{ part.first }}, {{ part.last }}) AS id
                    {% endif %}
                ) AS in_order
            ) AS every_node
            OFFSET 0
        ) AS assigned
    ) AS done
)
{% if into %}
, stored AS (
    INSERT INTO {{ into.table }} SELECT {{ into.number }}, {{ part.first }}, entries FROM step
)
{% endif %}
SELECT measures FROM step;

-- name: rows
-- Unpack vectors side by side.
{% set lead = vectors | first | name %}
SELECT
    generate_series({{ lead }}.first, {{ lead }}.first + cardinality({{ lead }}.entries) - 1) AS id
    {% for name in vectors %}
    , unnest({{ name | name }}.entries) AS {{ name | name }}
    {% endfor %}
FROM {% call(name) each(vectors | list) %}
    {{ vectors[name].table }} AS {{ name | name }}
{% endcall %}
WHERE {% call(name) each(vectors | list, ' AND ') %}
    {{ name | name }}.vector = {{ vectors[name].number }}
    AND {{ name | name }}.first = {{ lead }}.first
{% endcall %};
