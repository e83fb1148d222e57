-- Dense blocks: two sets of nodes that are far more linked than their degrees explain.
--
-- Shingling (Gibson, Kumar and Tomkins, 2005) finds seeds in one pass: a few nodes that share two
-- neighbours. From each seed the two sets are then chosen in turn, each as the nodes with far more
-- links to the other than their degrees give by chance. So links to popular nodes hide nothing, as
-- in Fraudar (Hooi et al., 2016).
--
-- A directed graph is made bipartite: a node is the `vertex` 2 * id as a source, and 2 * id + 1 as
-- a target. Without directions it is only 2 * id. By chance, two vertices are linked
-- degree * degree / `total` times.
--
--     degrees;  shingles;  shared(each pair);  buckets;  one ← seeds
--     repeat  other ← attached(one);  measured;  swap the two
--     in a two-sided graph, also  attached(the seeds of shared_hubs.sql);  measured
--     overlaps;  members

-- name: arcs
-- Each edge, seen from both ends. `bit` is the last bit of the vertex.
SELECT source AS id, 0 AS bit, CAST(source AS bigint) * 2 AS vertex,
    target AS other_id, CAST(target AS bigint) * 2 + {{ target_bit }} AS other
FROM {{ edges }} {% if loops %}WHERE source <> target{% endif %}
UNION ALL
SELECT target, {{ target_bit }}, CAST(target AS bigint) * 2 + {{ target_bit }},
    source, CAST(source AS bigint) * 2
FROM {{ edges }} {% if loops %}WHERE source <> target{% endif %};

-- name: neighbors
-- Each row of `vertices`, with each vertex that it is linked to.
SELECT own.*, other_id, other
FROM {{ vertices }} AS own
JOIN {{ arcs }} AS arcs ON arcs.id = own.id AND arcs.bit = own.vertex % 2;

-- name: degrees (partition by id)
-- A hash gives each vertex one of six classes, and a priority whose low 33 bits are the vertex.
SELECT id, vertex, degree, CAST(hash % 6 AS integer) AS class,
    hash * {{ 2 ** 33 }} + vertex AS priority
FROM (
    SELECT id, vertex, {{ as_double('degree') }} AS degree,
        vertex * 1327217885 % 2147483647 * 48271 % 1073741789 AS hash
    FROM (
        {% if directed %}SELECT id, vertex, count(*) AS degree FROM {{ arcs }} AS arcs GROUP BY 1, 2
        {% else %}SELECT id, CAST(id AS bigint) * 2 AS vertex, neighbors AS degree FROM {{ nodes }}
        {% endif %}
    ) AS counted
    WHERE degree >= {{ min_size }}
) AS hashed;

-- name: shingles (for each worker)
-- Each vertex picks its first neighbour of each class (MinHash), so vertices with the same
-- neighbours pick the same. A likely link to a far more popular vertex does not count. Other likely
-- links do, since a large block makes its own links likely.
SELECT own.vertex,
    min(CASE WHEN theirs.class = 0 THEN theirs.priority END) % {{ 2 ** 33 }} AS pick0,
    min(CASE WHEN theirs.class = 1 THEN theirs.priority END) % {{ 2 ** 33 }} AS pick1,
    min(CASE WHEN theirs.class = 2 THEN theirs.priority END) % {{ 2 ** 33 }} AS pick2,
    min(CASE WHEN theirs.class = 3 THEN theirs.priority END) % {{ 2 ** 33 }} AS pick3,
    min(CASE WHEN theirs.class = 4 THEN theirs.priority END) % {{ 2 ** 33 }} AS pick4,
    min(CASE WHEN theirs.class = 5 THEN theirs.priority END) % {{ 2 ** 33 }} AS pick5
FROM {{ neighbors }} AS own
JOIN {{ degrees }} AS theirs ON theirs.vertex = own.other
WHERE theirs.degree <= greatest({{ max_chance * total }} / own.degree, {{ max_times }} * own.degree)
    AND {{ dealt_to(worker, 'own.id') }}
GROUP BY own.vertex;

-- name: pair
SELECT vertex, {{ picks[0] }} AS first, {{ picks[1] }} AS second
FROM {{ shingles }}
WHERE {{ picks[0] }} IS NOT NULL AND {{ picks[1] }} IS NOT NULL;

-- name: shared (partition by hand)
-- Each pair of picks that at least three vertices share.
SELECT first, second, count(*) AS size,
    CAST(floor(least(first, second) / 2) AS integer) AS source,
    CAST(floor(greatest(first, second) / 2) AS integer) AS target
FROM {{ union_all(pairs) }} AS pairs
WHERE {{ in_partition('first / 2') }}
GROUP BY first, second
HAVING count(*) >= 3;

-- name: buckets
-- The vertices that share each of the most promising pairs: those whose sharers are most of the
-- pair's own neighbours. A linked pair is left out, since it is in a clique.
WITH linked AS (
    SELECT first, second, 1 AS is_linked
    FROM {{ shared }} AS shared
    JOIN {{ links }} AS links USING (source, target)
),

promising AS (
    SELECT first, second, size * size / sqrt(one.degree * other.degree) AS promise
    FROM {{ shared }} AS shared
    LEFT JOIN linked USING (first, second)
    JOIN {{ degrees }} AS one ON one.vertex = shared.first
    JOIN {{ degrees }} AS other ON other.vertex = shared.second
    WHERE is_linked IS NULL
    ORDER BY promise DESC, first, second
    LIMIT {{ limit }}
)

SELECT * FROM {{ union_all(pairs) }} AS pairs JOIN promising USING (first, second);

-- name: seeds
-- The most promising buckets. One block fills many, so each must be the best of half its vertices.
WITH chosen AS (
    SELECT first, second, row_number() OVER (ORDER BY max(promise) DESC, first, second) AS block
    FROM (
        SELECT *, row_number() OVER (
            PARTITION BY vertex ORDER BY promise DESC, first, second
        ) AS place
        FROM {{ buckets }}
    ) AS votes
    GROUP BY first, second
    HAVING 2 * count(*) FILTER (WHERE place = 1) >= count(*)
)

SELECT id, block, vertex, degree
FROM chosen
JOIN {{ buckets }} AS buckets USING (first, second)
JOIN {{ degrees }} AS degrees USING (vertex)
WHERE block <= {{ limit }};

-- name: attached (for each worker)
-- For each block's set, the vertices that are linked to a good share of it, and not just by chance.
SELECT id, block, vertex, degree, links
FROM (
    SELECT block, other AS vertex, count(*) AS links
    FROM {{ neighbors }} AS neighbors
    WHERE block IN ({{ listed(blocks) }}) AND {{ dealt_to(worker, 'other_id') }}
    GROUP BY block, other
    HAVING count(*) >= {{ min_links }}
) AS linked
JOIN {{ degrees }} AS degrees USING (vertex)
JOIN (
    SELECT block, count(*) AS size, least(sum(degree) / {{ total }}, {{ max_set_share }}) AS share
    FROM {{ sets }}
    GROUP BY block
) AS sizes USING (block)
WHERE links >= {{ min_share }} * size
    AND links * (1 - share) >= {{ min_odds_ratio }} * share * (degree - links);

-- name: measured
-- Each block's edges, the size and volume of each set, and the nodes that are in both.
SELECT block, edges, one.size, one.volume, other.size, other.volume, in_both
FROM (SELECT block, count(*) AS size, sum(degree) AS volume FROM {{ one }} GROUP BY block) AS one
JOIN (
    SELECT block, count(*) AS size, sum(degree) AS volume, CAST(sum(links) AS bigint) AS edges,
        count(twin) AS in_both
    FROM {{ other }} AS other
    LEFT JOIN (SELECT block, id, 1 AS twin FROM {{ one }}) AS twins USING (block, id)
    GROUP BY block
) AS other USING (block);

-- name: both_sets
SELECT block, id, vertex, 1 AS side FROM {{ one }}
UNION ALL
SELECT block, id, vertex, 2 FROM {{ other }};

-- name: all_sets
SELECT * FROM {{ union_all(parts) }} AS parts;

-- name: overlaps
SELECT one.block, other.block, count(*)
FROM {{ sets }} AS one
JOIN {{ sets }} AS other ON other.vertex = one.vertex AND other.block <> one.block
WHERE one.block IN ({{ listed(blocks) }}) AND other.block IN ({{ listed(blocks) }})
GROUP BY 1, 2;

-- name: members
-- The smaller set comes first.
SELECT block AS pattern, id,
    {% if directed %}CASE WHEN vertex % 2 = 0 THEN {{ 'source' }} ELSE {{ 'target' }} END
    {% else %}{{ 'member' }}{% endif %} AS role,
    CASE WHEN side = smaller_side THEN 1 ELSE 2 END AS place,
    edges AS observed, expected, surprise,
    {% if flags_both %}surprise{% else %}CASE WHEN side = smaller_side THEN surprise END{% endif %}
        AS own_surprise
FROM {{ sets }} AS sets
JOIN {{ blocks }} AS blocks ON blocks.number = sets.block;
