-- Exact radii, by breadth-first search from a batch of sources at once. In place of radius.sql's
-- sketch, a node holds one bit for each source of the batch that has reached it.
{% import "macros/bitsets" as bits %}

-- name: first_gains (partition by id)
-- How many nodes each node first reaches in each hop. At hop 0 that is itself.
SELECT id, 0 AS hop, CAST(1 AS bigint) AS gained FROM {{ sizes }};

-- name: start (partition by id)
SELECT id, {{ bits.single('(id - ' ~ first ~ ')', words) }} FROM {{ nodes }};

-- name: sources
SELECT * FROM {{ state }} WHERE id BETWEEN {{ first }} AND {{ last }};

-- name: hop (partition by id, state.id)
-- The nodes that new sources reach, and how many do.
SELECT id, {{ bits.columns('grown', words) }}, {{ bits.size('grown', words) }} - earlier AS gained
FROM (
    SELECT id, {{ bits.union_of('own', 'received', words) }},
        {{ bits.size('own', words) }} AS earlier
    FROM (
        SELECT edge.target AS id, {{ bits.union_of_all('sender', words) }}
        FROM {{ edges }} AS edge
        JOIN {{ changed }} AS sender ON sender.id = edge.source
        GROUP BY edge.target
    ) AS received
    JOIN {{ state }} AS own USING (id)
    WHERE {{ bits.adds_to('received', 'own', words) }}
) AS grown;

-- name: gains
SELECT id, {{ hop }} AS hop, CAST(gained AS bigint) AS gained FROM {{ changed }};

-- name: add_batch (partition by id)
SELECT id, hop, CAST(sum(gained) AS bigint) AS gained FROM {{ gains }} GROUP BY id, hop;

-- name: gains_by_hop
SELECT sum(gained) FROM {{ gains }} WHERE hop > 0 GROUP BY hop ORDER BY hop;

-- name: radii
-- The first hop at which a node has reached its share; failing that the last, as a lower bound.
SELECT id, coalesce(min(hop) FILTER (WHERE reach >= {{ share }} * size), {{ hops }}) AS radius
FROM (
    SELECT id, hop, sum(gained) OVER (PARTITION BY id ORDER BY hop) AS reach FROM {{ gains }}
) AS reaches
JOIN {{ sizes }} AS sizes USING (id)
GROUP BY id;
