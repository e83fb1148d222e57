-- Effective radii and the hop plot, by HADI (Kang et al., 2011), with edges in both directions.
--
-- Each node holds a Flajolet-Martin sketch of the nodes within h hops of it: 64 bitstrings, whose
-- union is a bitwise OR. In a hop it merges its neighbours' sketches into its own. The nodes within
-- reach are in proportion to 2^(depth / 64), where depth sums each string's lowest unset bit. The
-- components tell the size and the depth at which a sketch will end, so no constant is needed:
--
--     reach = size · 2^((depth − final_depth) / 64)
--
-- A node's radius is the hop in which it reaches 90% (`share`) of its component. It runs in this
-- order (sql/README.md explains the notation):
--
--     members ← the components;  sizes;  totals;  own ← own_sketches;  final ← final_sketches
--     state, changed ← start
--     repeat  changed ← estimate(merge), and upsert that into state;  gained
--         until nothing changed, or the limit on hops
--     radii
--
-- A string has `words` bits. The macros `bits` and `sketches` write out the columns that hold a
-- sketch: one bit string on PostgreSQL, and elsewhere the integers w0, w1 and so on.
{% import "macros/bitsets" as bits %}{% import "analyses/radius/sketches" as sketches %}

-- name: sizes (partition by id)
-- Each node with the size of its component, which is all that it can ever reach.
SELECT id, component, size
FROM {{ members }} AS members
JOIN (SELECT component, count(*) AS size FROM {{ members }} GROUP BY component) AS sizes
    USING (component);

-- name: totals
-- The largest component, and the ordered pairs that are connected, each node with itself too.
SELECT max(size), sum(size) FROM {{ sizes }};

-- name: own_sketches (partition by id, sizes.id)
-- Each node starts with a random sketch of itself alone.
SELECT * FROM {{ sketches.with_own_sketch(sizes, words, seed) }} AS own;

-- name: final_sketches
-- A node's sketch will end as the union of its whole component's. The bits above a string's lowest
-- unset one never count, so they are not sent at all.
{% set unions %}(
    SELECT component, {{ bits.union_of_all('own', words) }} FROM {{ own }} AS own GROUP BY component
){% endset %}
SELECT * FROM {{ sketches.cut_at_gaps(unions, 'component', words) }} AS final;

-- name: start (partition by id)
-- At hop 0 a node reaches itself.
SELECT
    id,
    size,
    whole.depth AS final_depth,
    {{ 1.0 }} AS reach,
    CASE WHEN size = 1 THEN 0 END AS radius,
    TRUE AS grew,
    {{ bits.intersection_of('own', 'whole', words) }},
    {{ 0.0 }} AS gained
FROM {{ own }} AS own
JOIN {{ sketches.with_depth(final, 'component', words) }} AS whole USING (component);

-- name: merge (partition by id, state.id)
-- One hop: the nodes whose sketch grows, with the union. Only those that `changed` last hop send.
SELECT
    id, size, final_depth, reach AS old_reach, radius, TRUE AS grew,
    {{ bits.union_of('own', 'received', words) }}
FROM (
    SELECT edge.target AS id, {{ bits.union_of_all('sender', words) }}
    FROM {{ edges }} AS edge
    JOIN {{ changed }} AS sender ON sender.id = edge.source
    GROUP BY edge.target
) AS received
JOIN {{ state }} AS own USING (id)
WHERE {{ bits.adds_to('received', 'own', words) }};

-- name: estimate (partition by id, merged.id)
-- The new state of those nodes, after `hops` earlier hops.
{% set kept = 'id, size, final_depth, old_reach, radius, grew' %}
SELECT
    id,
    size,
    final_depth,
    reach,
    coalesce(radius, CASE WHEN reach >= {{ share }} * size THEN {{ hops + 1 }} END) AS radius,
    grew,
    {{ bits.columns('estimated', words) }},
    reach - old_reach AS gained
FROM (
    SELECT *, greatest(size * power({{ 2.0 }}, (depth - final_depth) / {{ 64.0 }}), 1) AS reach
    FROM {{ sketches.with_depth(merged, kept, words) }} AS own
    {{ FENCE }}
) AS estimated;

-- name: gained
-- The pairs that this hop adds to the hop plot, and the nodes whose sketch grew.
SELECT sum(gained), count(*) FILTER (WHERE grew) FROM {{ changed }};

-- name: radii
-- At the limit on hops, a node that has not reached its share gets that, as a lower bound.
SELECT id, coalesce(radius, {{ hops }}) AS radius FROM {{ state }};
