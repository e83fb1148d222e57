-- Closeness (Bavelas, 1950) and harmonic centrality (Boldi and Vigna, 2014), in hops.
--
--     closeness(v) = the nodes that v reaches / the sum of their distances
--     harmonic(v) = Σ 1 / distance, over the nodes that v reaches, / (nodes − 1)
--
-- Breadth-first searches run against the edges, from a batch of origins at once (../sampled.sql).
-- A node holds a bit for each origin that it can reach, and sums up those that each hop adds. It
-- runs in this order (sql/README.md explains the notation), where `edges` are the reversed ones:
--
--     for each batch:  state ← start;  changed ← senders
--         repeat  changed ← hop, and upsert that into state,  until nothing changed
--         add `sums` to batches
--     result
{% import "macros/bitsets" as bits %}

-- name: start (partition by id)
SELECT
    id,
    is_origin AND place BETWEEN {{ first }} AND {{ first + words * 64 - 1 }} AS sends,
    CAST(0 AS bigint) AS reached,
    CAST(0 AS bigint) AS total,
    {{ 0.0 }} AS harmonic,
    {{ bits.single('(CASE WHEN is_origin THEN place - ' ~ first ~ ' ELSE -1 END)', words) }}
FROM {{ origins }};

-- name: senders
SELECT * FROM {{ state }} WHERE sends;

-- name: hop (partition by id, state.id)
-- The first hop is left out of the sums, since a node's own edges give it exactly.
SELECT
    id,
    TRUE AS sends,
    reached + gained AS reached,
    total + gained * {{ hop }} AS total,
    harmonic + gained * {{ 1 / hop }} AS harmonic,
    {{ bits.columns('counted', words) }}
FROM (
    SELECT *, CAST({% if hop > 1 %}{{ bits.size('grown', words) }} - earlier{% else %}0{% endif %}
        AS bigint) AS gained
    FROM (
        SELECT id, reached, total, harmonic, {{ bits.union_of('own', 'received', words) }},
            {{ bits.size('own', words) }} AS earlier
        FROM (
            SELECT edge.target AS id, {{ bits.union_of_all('sender', words) }}
            FROM {{ edges }} AS edge
            JOIN {{ changed }} AS sender ON sender.id = edge.source
            GROUP BY edge.target
        ) AS received
        JOIN {{ state }} AS own USING (id)
        WHERE {{ bits.adds_to('received', 'own', words) }}
    ) AS grown
    {{ FENCE }}
) AS counted;

-- name: sums (partition by id)
SELECT
    id,
    CAST(sum(reached) AS bigint) AS reached,
    CAST(sum(total) AS bigint) AS total,
    sum(harmonic) AS harmonic
FROM (
    SELECT id, reached, total, harmonic FROM {{ state }}
    {% if earlier %}UNION ALL SELECT * FROM {{ earlier }}{% endif %}
) AS batches
GROUP BY id;

-- name: result (partition by id)
-- Each origin stands for `scale` of the other nodes in its component: 1, if all are origins.
SELECT
    id,
    (near + scale * reached) / greatest(near + scale * total, 1) AS closeness,
    least((near + scale * harmonic) / {{ others }}, 1) AS harmonic
FROM (
    SELECT
        sums.*,
        coalesce(near, 0) AS near,
        CAST(size - 1 AS {{ DOUBLE }}) / greatest(samples - CAST(is_origin AS integer), 1) AS scale
    FROM {{ sums }} AS sums
    JOIN {{ origins }} AS origins ON origins.id = sums.id
    LEFT JOIN (SELECT target, count(*) AS near FROM {{ edges }} AS edges GROUP BY target)
        AS first_hop ON first_hop.target = sums.id
) AS scaled;

-- name: reached
-- How much the sample saw beyond the first hop.
SELECT sum(reached) FROM {{ sums }};

-- name: summary
SELECT max(harmonic), avg(harmonic) FROM {{ rows }};
