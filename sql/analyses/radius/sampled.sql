-- Radii in a graph that is hundreds of hops across, where every sketch of radius.sql would grow in
-- every hop. Breadth-first searches run from 64 sampled origins in each component, one bit each. A
-- node is touched only when a new origin reaches it, and each origin stands for size / 64 nodes.
--
--     origins;  changed ← start;  counts ← no_counts
--     repeat  changed ← hop,  until nothing changed,  and now and then, for the hops since then:
--         gains;  counts ← add_counts;  add `crossings` to the radii
--     radii
--
-- The searches are dealt into lanes, one for each partition, since they need nothing of each other.
{% macro visits() -%}
(
    {% call(hop) each(hops | list, ' UNION ALL ') %}
    SELECT id, size, {{ hop }} AS hop, {{ bits_set('bits') }} AS gained FROM {{ hops[hop] }}
    {% endcall %}
) AS visits
{%- endmacro %}

-- name: origins
-- One from each of 64 equal runs of a component's ids, since near ids are often near nodes.
SELECT id, size, place
FROM (
    SELECT *, CAST(ceil(place * run) AS bigint) AS first,
        CAST(ceil((place + 1) * run) AS bigint) AS next
    FROM (
        SELECT *, CAST(floor(rank / run) AS integer) AS place
        FROM (
            SELECT id, component, size, greatest(size / {{ places * 1.0 }}, 1) AS run,
                row_number() OVER (PARTITION BY component ORDER BY id) - 1 AS rank
            FROM {{ sizes }}
        ) AS ranked
    ) AS placed
) AS runs
WHERE rank - first
    = abs({{ random_bits('CAST(component AS bigint) * 64 + place', seed) }} % (next - first));

-- name: hub
-- The origin of a search that only tells whether the graph is long.
SELECT id, size, 0 AS place
FROM {{ sizes }} AS sizes
JOIN {{ degrees }} AS degrees USING (id)
WHERE size = {{ largest }}
ORDER BY neighbors DESC, id
LIMIT 1;

-- name: start
SELECT
    CASE place % {{ lanes | length }}
        {% for lane in lanes %}WHEN {{ loop.index0 }} THEN {{ lane }} {% endfor %}
    END AS lane,
    id,
    CAST(size AS integer) AS size,
    {{ one_bit('place') }} AS bits
FROM {{ origins }} AS origins;

-- name: sent
SELECT lane, edge.target AS id, size, bits
FROM {{ changed }} AS sender
JOIN {{ edges }} AS edge ON edge.source = sender.id;

-- name: hop (partition by hand)
-- Links go both ways, so an origin that reached a neighbour before did so in the last two hops.
SELECT lane, id, max(size) AS size, bit_or(sent) & (~bit_or(seen)) AS bits
FROM (
    SELECT lane, id, size, bits AS sent, CAST(0 AS bigint) AS seen
    FROM {{ sent }} AS sent
    WHERE {{ in_partition('lane') }}
    {% for table in recent %}
    UNION ALL
    SELECT lane, id, size, 0, bits FROM {{ table }} WHERE {{ in_partition('lane') }}
    {% endfor %}
) AS messages
GROUP BY lane, id
HAVING (bit_or(sent) & (~bit_or(seen))) <> 0;

-- name: gains (partition by hand)
-- The pairs that each hop adds to the hop plot.
SELECT hop, sum(gained * greatest(size / {{ places * 1.0 }}, 1))
FROM {{ visits() }}
WHERE {{ in_partition('id') }}
GROUP BY hop;

-- name: no_counts (partition by id)
SELECT id, {{ share }} * least(size, {{ places }}) AS needed, 0 AS before, 0 AS reached
FROM {{ sizes }};

-- name: add_counts (partition by hand)
-- How many origins had reached each node before these hops, and how many have now.
SELECT id, needed, reached AS before, reached + CAST(coalesce(gained, 0) AS integer) AS reached
FROM {{ counts }} AS counts
LEFT JOIN (
    SELECT id, sum(gained) AS gained FROM {{ visits() }} WHERE {{ in_partition('id') }} GROUP BY id
) AS gains USING (id)
WHERE reached < needed AND {{ in_partition('id') }};

-- name: crossings (partition by hand)
-- The nodes that have reached their share in these hops, and the hop in which they did.
SELECT id, min(hop) AS radius
FROM (
    SELECT id, hop, needed, before + sum(gained) OVER (PARTITION BY id ORDER BY hop) AS reach
    FROM {{ visits() }}
    JOIN {{ counts }} AS counts USING (id)
    WHERE reached >= needed AND {{ in_partition('visits.id') }} AND {{ in_partition('counts.id') }}
) AS running
WHERE reach >= needed
GROUP BY id;

-- name: radii
-- At the limit on hops, a node that has not reached its share gets that, as a lower bound.
SELECT id, CAST(radius AS integer) AS radius FROM {{ radii }}
UNION ALL
SELECT id, {{ hops }} FROM {{ counts }} WHERE reached < needed;
