-- name: sizes
-- Each node with the size of its component, which is all that it can ever reach.
SELECT id, component, size
FROM {{ members }} AS members
JOIN (SELECT component, count(*) AS size FROM {{ members }} GROUP BY component) AS sizes
    USING (component)
WHERE {{ in_part('id') }};

-- name: totals
SELECT max(size), sum(size) FROM {{ sizes }};

-- name: sketches
{% import "macros/bitsets" as bits %}
{% set nodes %}(SELECT * FROM {{ sizes }} WHERE {{ in_part('id') }}){% endset %}
SELECT * FROM {{ bits.with_own_sketch(nodes, words, seed) }} AS sketches;

-- name: sketch_start
-- At hop 0 a node reaches itself. Its sketch will end as the union of its component's.
{% import "macros/bitsets" as bits %}
{% set unions %}(
    SELECT component, {{ bits.union_of_all('own', words) }}
    FROM {{ sketches }} AS own
    GROUP BY component
){% endset %}
SELECT
    id,
    size,
    whole.depth AS final_depth,
    {{ as_double(1) }} AS reach,
    CASE WHEN size = 1 THEN 0 END AS radius,
    {{ bits.columns('own', words) }}
FROM {{ sketches }} AS own
JOIN {{ bits.with_depth(unions, 'component', words) }} AS whole USING (component)
WHERE {{ in_part('id') }};

-- name: sketch_hop
-- One stride. Flajolet and Martin estimate a count as 2^(mean lowest unset bit) / 0.77351; scaling
-- that to end at the component's true size cancels the constant.
{% from "macros/product" import product %}
{% import "macros/bitsets" as bits %}
{% set grown %}(
    SELECT
        id, size, final_depth, reach AS earlier, radius,
        {{ bits.union_of('own', 'received', words) }}
    FROM {% call product(entries, changed) %}
        {{ bits.union_of_all('sender', words) }}
    {% endcall %} AS received
    JOIN {{ state }} AS own USING (id)
    WHERE {{ bits.adds_to('received', 'own', words) }} AND {{ in_part('own.id') }}
){% endset %}
SELECT
    id,
    size,
    final_depth,
    reach,
    CASE
        WHEN radius IS NOT NULL OR reach < {{ share }} * size THEN radius
        ELSE {{ hops }} + CAST(
            ceil({{ stride }} * (({{ share }} * size - earlier) / (reach - earlier))) AS integer
        )
    END AS radius,
    {{ bits.columns('estimated', words) }},
    reach - earlier AS gained
FROM (
    SELECT *, greatest(size * power({{ 2.0 }}, (depth - final_depth) / {{ 64.0 }}), 1) AS reach
    FROM {{ bits.with_depth(grown, 'id, size, final_depth, earlier, radius', words) }} AS measured
    {{ FENCE }}
) AS estimated;

-- name: gained
SELECT sum(gained) FROM {{ changed }};

-- name: sketch_radii
-- A node that has not reached its share gets the last hop, as a lower bound.
SELECT id, coalesce(radius, {{ hops }}) AS radius FROM {{ state }};
