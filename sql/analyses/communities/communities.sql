-- Communities of high modularity, by the Leiden method (Traag, Waltman and van Eck, 2019).
--
--     modularity = Σ over communities of  inner weight / total − resolution · (volume / total)²
--
-- A node's strength is the weight of its links, a community's volume is the sum of its nodes'
-- strengths, and `total` is the volume of the graph. Modularity rises when a node moves to a
-- community where it has a higher score, with the volume not counting the node itself:
--
--     score = the share of its strength that goes to the community − resolution / total · volume
--
-- `cost` is resolution / total. `state` has each node's strength and community, `links` has each
-- link once, and `edges` has it in both directions. sql/README.md explains the notation.
--
-- HEADER

-- name: whole_weights (partition by source)
-- Sums of whole numbers are exact in any order, which lets a seed fix the result.
SELECT source, target, CAST(ceil({{ matrix.weight }} * {{ scale }}) AS {{ DOUBLE }}) AS weight
FROM {{ matrix.entries }} AS entries
WHERE source < target;

-- name: total
SELECT 2 * sum(weight) FROM {{ links }};

-- name: indivisible
-- The components that no split can improve. A cut loses at least the lightest link, and gains
-- `cost` times the product of two volumes, each at best half the component's, which is its weight.
SELECT parent AS component, 2 * sum(weight) AS volume
FROM {{ links }} AS links
JOIN {{ roots }} AS roots ON roots.id = links.source
GROUP BY parent
HAVING {{ cost }} * sum(weight) * sum(weight) <= min(weight);

-- name: set_aside (partition by id)
SELECT id, component FROM {{ roots }} AS roots JOIN {{ indivisible }} AS whole ON component = parent;

-- name: other_links (partition by source)
SELECT *
FROM {{ links }} AS links
WHERE NOT EXISTS (SELECT 1 FROM {{ set_aside }} AS aside WHERE aside.id = links.source);

-- name: both_directions
SELECT source, target, weight FROM {{ links }}
UNION ALL
SELECT target, source, weight FROM {{ links }};

-- name: alone (partition by id)
-- Each node is in a community of its own.
SELECT source AS id, sum(weight) AS strength, CAST(source AS bigint) AS community
FROM {{ edges }} AS edges
GROUP BY source;

-- name: neighboring (partition by id, candidates.id, edges.source)
-- The weight of a node's links to each community. A quarter of the nodes rest in each `turn`: if
-- all moved at once, neighbours could swap places for ever.
SELECT own.id, other.community, sum(edge.weight) AS weight,
    min(own.community) AS present, min(own.strength) AS strength
FROM (
    SELECT * FROM {{ candidates }} AS chosen
    WHERE ({{ random_bits('CAST(id AS bigint)', seed) }} & 3) <> {{ turn % 4 }} {{ FENCE }}
) AS own
JOIN {{ edges }} AS edge ON edge.source = own.id
JOIN {{ state }} AS other ON other.id = edge.target
GROUP BY own.id, other.community;

-- name: proposals (partition by neighboring.*)
-- The nodes that would gain by leaving their `present` community, and where they would gain most.
WITH volumes AS (SELECT community, sum(strength) AS volume FROM {{ state }} GROUP BY community),

-- With `noise`, each share is raised by a random fraction of itself, up to that much. A node may
-- then take a slightly worse place, which lets it leave a local optimum.
scores AS (
    SELECT neighboring.*, greatest(weight / strength
        {% if noise %}
        * (1 + {{ noise / 65536 }}
            * ({{ random_bits('community * 65537 + id', seed + turn) }} & 65535))
        {% endif %}
        - {{ cost }} * volume, 0) AS score
    FROM {{ neighboring }} AS neighboring
    JOIN volumes USING (community)
),

-- The best other community of each node, as best_key and best_score.
best AS (
    SELECT id, min(present) AS present, min(strength) AS strength,
        sum(CASE WHEN community = present THEN weight ELSE 0 END) AS present_weight,
        {{ arg_max('community', 'CASE WHEN community = present THEN 0 ELSE score END') }}
    FROM scores
    GROUP BY id
),

-- A node that scores above 0 nowhere else would start a new community, where its score is 0.
-- Its number is id + `nodes`: see `ascend`.
gains AS (
    SELECT id, strength, present,
        CASE WHEN best_score > 0 THEN best_key ELSE CAST(id AS bigint) + {{ nodes }} END
            AS community,
        best_score - present_weight / strength + {{ cost }} * (volume - strength) AS gain
    FROM best
    JOIN volumes ON volumes.community = best.present
)

SELECT id, strength, community, gain FROM gains WHERE gain > {{ 1e-12 }} AND community <> present;

-- name: promise
-- What the proposals would add to `quality`, if each were the only one.
SELECT 2 * coalesce(sum(ceil(gain * strength)), 0) FROM {{ proposals }};

-- name: moved (partition by id)
-- Each gain assumed that no other node moves. So of the nodes that enter one community, those that
-- gain most go first, and the others only if they still gain after those `ahead`.
SELECT own.id, own.strength,
    CASE WHEN gain > {{ cost }} * ahead THEN queued.community ELSE own.community END AS community
FROM {{ state }} AS own
LEFT JOIN (
    SELECT id, community, gain,
        sum(strength) OVER (PARTITION BY community ORDER BY gain DESC, id ROWS UNBOUNDED PRECEDING)
            - strength AS ahead
    FROM {{ proposals }}
) AS queued ON queued.id = own.id;

-- name: partners (partition by id, edges.source)
-- Each node's tightest neighbour in its own community, or itself if it would gain with none.
SELECT id, CAST(CASE WHEN best_score > 0 THEN best_key ELSE id END AS integer) AS partner
FROM (
    SELECT id, {{ arg_max('target', 'tightness') }}
    FROM (
        SELECT own.id, target,
            CASE
                WHEN {% if not anywhere %}own.community = other.community AND{% endif %}
                    weight > {{ cost }} * own.strength * other.strength
                THEN weight / other.strength * (1 + {{ 1e-3 / 65536 }}
                    * ({{ random_bits('CAST(source AS bigint) * target', seed) }} & 65535))
                ELSE 0
            END AS tightness
        FROM {{ edges }} AS edge
        JOIN {{ state }} AS own ON own.id = edge.source
        JOIN {{ state }} AS other ON other.id = edge.target
    ) AS rated
    GROUP BY id
) AS best;

-- name: groups (partition by id)
-- As in components.sql, a node joins the lesser of its partner and that partner's partner.
SELECT own.id, least(own.partner, other.partner) AS parent
FROM {{ partners }} AS own
JOIN {{ partners }} AS other ON other.id = own.partner;

-- name: counts
SELECT (SELECT count(DISTINCT parent) FROM {{ groups }}), count(DISTINCT community)
FROM {{ state }};

-- name: whole_communities
SELECT id, min(id) OVER (PARTITION BY community) AS parent FROM {{ state }};

-- name: between_groups (partition by source)
SELECT least(one.parent, other.parent) AS source, greatest(one.parent, other.parent) AS target,
    sum(weight) AS weight
FROM {{ links }} AS links
JOIN {{ groups }} AS one ON one.id = links.source
JOIN {{ groups }} AS other ON other.id = links.target
WHERE one.parent <> other.parent
GROUP BY 1, 2;

-- name: ascend
-- A group starts in the community that its nodes are in, unless it has no link and is finished.
-- Each community is numbered by its least id, which leaves the numbers above `nodes` free.
SELECT parent AS id, sum(strength) AS strength,
    CAST({% if anywhere %}parent{% else %}min(parent) OVER (PARTITION BY min(community)){% endif %} AS bigint) AS community
FROM {{ state }} AS state
JOIN {{ groups }} AS grouped USING (id)
WHERE parent IN (SELECT source FROM {{ edges }} AS edges)
GROUP BY parent;

-- name: descend (partition by id)
SELECT own.id, own.strength, coalesce(above.community, parent) AS community
FROM {{ state }} AS own
JOIN {{ groups }} AS grouped ON grouped.id = own.id
LEFT JOIN {{ above }} AS above ON above.id = grouped.parent;

-- name: inner_links (partition by source)
SELECT links.*
FROM {{ links }} AS links
JOIN {{ state }} AS one ON one.id = links.source
JOIN {{ state }} AS other ON other.id = links.target
WHERE one.community = other.community;

-- name: quality
-- This is the modularity times `total`. Each square is rounded, so that the sum is exact.
SELECT 2 * (SELECT coalesce(sum(weight), 0) FROM {{ inner_links }} AS inner_links)
    + (SELECT coalesce(sum(volume - floor({{ cost }} * volume * volume)), 0) FROM {{ indivisible }})
    - sum(floor({{ cost }} * volume * volume))
FROM (SELECT sum(strength) AS volume FROM {{ state }} GROUP BY community) AS volumes;

-- name: result (partition by id)
SELECT id, coalesce(component, parent, id) AS community
FROM {{ nodes }} AS nodes
LEFT JOIN {{ set_aside }} AS aside USING (id)
LEFT JOIN {{ roots }} AS roots USING (id);
