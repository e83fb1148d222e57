-- name: no_gains
-- At hop 0 each node reaches itself.
SELECT id, 0 AS hop, CAST(1 AS bigint) AS gained FROM {{ sizes }} WHERE {{ in_part('id') }};

-- name: exact_start
-- One bit for each source of this batch, set in that source alone.
{% import "macros/bitsets" as bits %}
SELECT id, {{ bits.single('(id - ' ~ first ~ ')', words) }}
FROM {{ nodes }}
WHERE {{ in_part('id') }};

-- name: exact_sources
SELECT * FROM {{ state }} WHERE id BETWEEN {{ first }} AND {{ last }};

-- name: exact_hop
-- One hop, and how many sources each node reaches for the first time.
{% from "macros/product" import product %}
{% import "macros/bitsets" as bits %}
SELECT id, {{ bits.columns('grown', words) }}, {{ bits.size('grown', words) }} - earlier AS gained
FROM (
    SELECT
        id,
        {{ bits.union_of('own', 'received', words) }},
        {{ bits.size('own', words) }} AS earlier
    FROM {% call product(entries, changed) %}
        {{ bits.union_of_all('sender', words) }}
    {% endcall %} AS received
    JOIN {{ state }} AS own USING (id)
    WHERE {{ bits.adds_to('received', 'own', words) }} AND {{ in_part('own.id') }}
) AS grown;

-- name: gains
SELECT id, {{ hop }} AS hop, CAST(gained AS bigint) AS gained FROM {{ changed }};

-- name: merge_gains
SELECT id, hop, CAST(sum(gained) AS bigint) AS gained
FROM {{ gains }}
WHERE {{ in_part('id') }}
GROUP BY id, hop;

-- name: gains_by_hop
SELECT hop, sum(gained) FROM {{ gains }} WHERE hop > 0 GROUP BY hop ORDER BY hop;

-- name: exact_radii
-- The first hop at which a node has reached its share; failing that the last, as a lower bound.
SELECT id, coalesce(min(hop) FILTER (WHERE reach >= {{ share }} * size), {{ hops }}) AS radius
FROM (
    SELECT id, hop, sum(gained) OVER (PARTITION BY id ORDER BY hop) AS reach FROM {{ gains }}
) AS reaches
JOIN {{ sizes }} AS sizes USING (id)
GROUP BY id;
