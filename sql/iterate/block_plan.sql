-- PostgreSQL's block plan for steps over whole vectors: a speed-up of join_plan.sql.
--
-- A vector is packed into arrays (packing.sql). A row of the matrix is a block of sources with one
-- target, whose entries are looked up by subscript. That saves the join, and most of the cost that
-- PostgreSQL has for each row. A node takes the narrowest block that holds all its sources. Only
-- those that need the widest may have several, so only they are grouped.
--
-- Few blocks are full, so a sum ends at the first of its STOPS that has no source after it.
{% from "macros/packed" import store, unpacked %}
{% set STOPS = {4: [2, 4], 16: [6, 8, 10, 13, 16], 32: [8, 16, 20, 26, 32]} %}
{% set WIDEST = STOPS | max %}

-- name: blocks (partition by lists.source)
-- `lists` has a row for each node, with the nodes that send to it. 0 fills the rest of a block.
{% for width in STOPS %}
{% if not loop.first %}UNION ALL{% endif %}
SELECT {{ width }} AS width, source AS target
    {% for slot in range(1, WIDEST + 1) %}
    {% set place %}{% if width == WIDEST %}start + {% endif %}{{ slot }}{% endset %}
    , {% if slot <= width %}coalesce(senders[{{ place }}], 0){% else %}NULL::int{% endif %}
        AS s{{ slot }}
    {% if weighted %}
    , {% if slot <= width %}coalesce(weights[{{ place }}], 0){% else %}NULL::float8{% endif %}
        AS w{{ slot }}
    {% endif %}
    {% endfor %}
FROM (
    SELECT
        source,
        {% if weighted %}weights || '{}'::float8[] AS weights,{% endif %}
        targets || '{}'::int[] AS senders
    FROM {{ lists }} AS lists
    WHERE neighbors > {{ -1 if loop.first else loop.previtem }}
        {% if width < WIDEST %}AND neighbors <= {{ width }}{% endif %}
    OFFSET 0
) AS copied
{% if width == WIDEST %}
CROSS JOIN generate_series(0, cardinality(senders) - 1, {{ width }}) AS start
{% endif %}
{% endfor %};

-- name: widths
SELECT width
FROM (VALUES {% call(width) each(STOPS | list) %}({{ width }}){% endcall %}) AS widths (width)
WHERE (SELECT min(target) FROM {{ blocks }} AS blocks WHERE blocks.width = widths.width) > 0;

-- name: product
{% macro block_sum(stops, first=1) -%}
{% for slot in range(first, stops[0] + 1) %}
{%- if slot > first %} + {% endif %}{% if weighted %}w{{ slot }} * {% endif %}sent[s{{ slot }}]
{%- endfor %}
{% if stops[1:] %}
+ CASE WHEN s{{ stops[0] + 1 }} = 0 THEN 0 ELSE {{ block_sum(stops[1:], stops[0] + 1) }} END
{% endif %}
{%- endmacro %}
SELECT *
FROM (
    {% call(width) each(widths, ' UNION ALL ') %}
    (
        SELECT target AS id, {% if width == WIDEST %}sum{% endif %}({{ block_sum(STOPS[width]) }})
            AS {{ name }}
        FROM {{ blocks }}
        WHERE width = {{ width }} AND {{ in_partition('target') }}
        {% if width == WIDEST %}GROUP BY target{% endif %}
        ORDER BY target
    )
    {% endcall %}
) AS by_width
ORDER BY id;

-- name: every_node
SELECT generate_series({{ partition.first }}, {{ partition.last }}) AS id;

-- name: with_entries
-- Those rows, with their entries in the arrays that `step` unpacks.
SELECT * {% for names in inputs.values() %}{% for name in names %}
    , unpacked.{{ names | first }}[id] AS {{ name }}
{% endfor %}{% endfor %}
FROM {{ rows }} AS in_order;

-- name: step (partition by hand)
-- An analysis's statement over the above, in one pass: multiply, compute, sum and pack. `unpacked`
-- has each array once, and LATERAL hands them to the inner query by reference.
-- The blocks come in order from their index, so nothing needs sorting or hashing.
SET LOCAL enable_sort = off;
SET LOCAL enable_hashagg = off;

WITH step AS MATERIALIZED (
    SELECT done.*
    FROM (
        SELECT
            {% for vector, names in inputs.items() %}
            {{ unpacked(vector, partition) }} AS {{ names | first }},
            {% endfor %}
            {% if sent %}{{ unpacked(sent) }}{% else %}0{% endif %} AS sent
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
    {{ store(into, partition) }} FROM step
)
{% endif %}
SELECT sums FROM step;
