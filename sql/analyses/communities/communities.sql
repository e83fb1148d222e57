-- Communities of high modularity, by the Leiden method (Traag, Waltman and van Eck, 2019).
--
--     modularity = Σ over communities of  inner weight / total − resolution · (volume / total)²
--
-- A node's strength is the weight of its links, a community's volume is its nodes' strength, and
-- `total` is the volume of the graph. So a node scores this in a community of others:
--
--     score = the weight of its links to them − cost · strength · volume
--     cost = resolution / total
--
-- A pass runs in this order (sql/README.md explains the notation), at first from `alone`:
--
--     1. Move nodes:  repeat  proposals;  upsert `moves` into state;  candidates ← unsettled
--     2. Refine:      from `alone` again, the same with `singletons` as candidates, on inner_links
--     3. Contract the refined groups (sql/iterate/contraction.sql), `ascend`, and make a pass there
--     4. `descend`, and move nodes again
--
-- Passes repeat while `quality` rises. In the end, a community that is in pieces is split up.
-- `edges` has each link in both directions.

-- name: whole_weights (partition by source)
-- Sums of whole numbers are exact in any order, so that a seed fixes the result.
SELECT source, target, CAST(ceil({{ matrix.weight }} * {{ scale }}) AS {{ DOUBLE }}) AS weight
FROM {{ matrix.entries }} AS entries
WHERE source < target;

-- name: strengths (partition by id)
-- A self-loop, which contraction makes, counts at both its ends.
SELECT id, sum(weight) AS strength
FROM (
    SELECT source AS id, weight FROM {{ links }} UNION ALL SELECT target, weight FROM {{ links }}
) AS ends
GROUP BY id;

-- name: total
SELECT sum(strength) FROM {{ state }};

-- name: alone (partition by id)
SELECT id, strength, CAST(id AS bigint) AS community FROM {{ state }};

-- name: both_directions
SELECT source, target, weight FROM {{ links }} WHERE source <> target
UNION ALL
SELECT target, source, weight FROM {{ links }} WHERE source <> target;

-- name: proposals (partition by id, candidates.id, edges.source)
-- Where a random half of the candidates would score most, and what they would gain. If all moved at
-- once, neighbours would swap places for ever. The next round takes the other `half`.
{% macro in_half(id) -%}
{{ random_bits('CAST(' ~ id ~ ' AS bigint)', seed) }} {% if half %}<{% else %}>={% endif %} 0
{%- endmacro %}
WITH volumes AS (
    SELECT community, count(*) AS members, sum(strength) AS volume
    FROM {{ state }}
    GROUP BY community
),

ties AS (
    SELECT
        own.id,
        other.community,
        min(own.community) AS present,
        min(own.strength) AS strength,
        sum(edge.weight) AS weight
    FROM (SELECT * FROM {{ candidates }} AS chosen WHERE {{ in_half('id') }} {{ FENCE }}) AS own
    JOIN {{ edges }} AS edge ON edge.source = own.id
    JOIN {{ state }} AS other ON other.id = edge.target
    GROUP BY own.id, other.community
),

scores AS (
    SELECT ties.*, greatest(weight / strength
        -- A temperature lets a node take a slightly worse place, which may lead to a better one.
        {% if temperature %}
        * (1 + {{ temperature / 65536 }}
            * ({{ random_bits('community * 65537 + id', seed) }} & 65535))
        {% endif %}
        - {{ cost }} * volume, 0) AS share
    FROM ties
    JOIN volumes USING (community)
    -- A refined group stays connected, since no node joins one that may be leaving.
    {% if refining %}WHERE members > 1 OR NOT {{ in_half('community') }}{% endif %}
),

best AS (
    SELECT
        id,
        min(present) AS present,
        min(strength) AS strength,
        sum(CASE WHEN community = present THEN weight ELSE 0 END) AS present_weight,
        -- One number holds the score above the community, so that max() finds both.
        max(CASE WHEN community = present THEN 0 ELSE
            CAST(floor(share * 1073741824) AS bigint) * 4294967296 + community
        END) AS packed
    FROM scores
    GROUP BY id
)

SELECT *
FROM (
    SELECT
        id,
        strength,
        present,
        -- With no score above 0 to be had, it would start a community of its own.
        CASE WHEN packed >> 32 > 0 THEN packed & 4294967295 ELSE CAST(id AS bigint) + {{ nodes }}
            END AS community,
        (packed >> 32) / {{ 1073741824.0 }} - present_weight / strength
            + {{ cost }} * (volume - strength) AS gain
    FROM best
    JOIN volumes ON volumes.community = best.present
) AS judged
WHERE gain > {{ 1e-12 }} AND community <> present;

-- name: moves
-- Each gain counted on the present volumes. So among the nodes that enter or leave one community,
-- those that gain most go first, and the others only while they would still gain.
SELECT id, strength, community
FROM (
    SELECT *,
        sum(strength) OVER (PARTITION BY community ORDER BY gain DESC, id ROWS UNBOUNDED PRECEDING)
        + sum(strength) OVER (PARTITION BY present ORDER BY gain DESC, id ROWS UNBOUNDED PRECEDING)
        - 2 * strength AS ahead
    FROM {{ proposals }}
) AS queued
WHERE gain > {{ cost }} * ahead;

-- name: unsettled (partition by id, state.id)
-- The nodes that look again: those that proposed a move, and their neighbours in other communities.
SELECT id, strength, community
FROM {{ state }} AS own
JOIN (
    SELECT id, min(community) AS least_seen, max(community) AS most_seen
    FROM (
        SELECT edge.target AS id, sender.community
        FROM {{ proposals }} AS sender
        JOIN {{ edges }} AS edge ON edge.source = sender.id
        UNION ALL
        SELECT id, 0 FROM {{ proposals }}
    ) AS told
    GROUP BY id
) AS seen USING (id)
WHERE least_seen <> community OR most_seen <> community;

-- name: inner_links (partition by source)
SELECT links.*
FROM {{ links }} AS links
JOIN {{ state }} AS one ON one.id = links.source
JOIN {{ state }} AS other ON other.id = links.target
WHERE one.community = other.community AND source <> target;

-- name: singletons
SELECT min(id) AS id, sum(strength) AS strength, community
FROM {{ state }}
GROUP BY community
HAVING count(*) = 1;

-- name: labelling (partition by id)
SELECT id, community AS label FROM {{ state }};

-- name: count
SELECT count(DISTINCT community) FROM {{ state }};

-- name: ascend
-- A contracted group starts in the community that its nodes are in.
SELECT parent AS id, sum(strength) AS strength, min(community) AS community
FROM {{ state }} AS state
JOIN {{ members }} AS members USING (id)
GROUP BY parent;

-- name: descend
SELECT own.id, own.strength, above.community
FROM {{ state }} AS own
JOIN {{ members }} AS members ON members.id = own.id
JOIN {{ above }} AS above ON above.id = members.parent;

-- name: renamed
-- After either, each community takes the number of its least id.
SELECT id, strength, CAST(min(id) OVER (PARTITION BY community) AS bigint) AS community
FROM {{ state }} AS state;

-- name: quality
-- This is the modularity times `total`. Each square is rounded, so that the sum is exact.
SELECT 2 * (SELECT coalesce(sum(weight), 0) FROM {{ inner_links }} AS inner_links)
    - sum(floor({{ cost }} * volume * volume))
FROM (SELECT sum(strength) AS volume FROM {{ state }} GROUP BY community) AS volumes;

-- name: result (partition by id)
SELECT id, component AS community FROM {{ pieces }};
