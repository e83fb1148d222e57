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
--     a round:  proposals;  state ← moved
--     a pass:   1. Move nodes, in rounds.
--               2. Refine: split each community into tight `groups`, by each node's `partners`.
--               3. `ascend` to the next level, whose nodes are the groups, and make a pass there.
--               4. `descend`, and move nodes again.
--
-- Components that are `indivisible` are `set_aside`, and the other nodes start `alone`. Passes
-- repeat until one adds next to nothing to `quality`, or up to the setting `passes`: leiden.py has
-- the rules. At the end, a community that is not connected is split into its components.

-- name: whole_weights (partition by source)
-- Sums of whole numbers are exact in any order, which lets a seed fix the result.
SELECT source, target, CAST(ceil({{ matrix.weight }} * {{ scale }}) AS {{ DOUBLE }}) AS weight
FROM {{ matrix.entries }} AS entries
WHERE source < target;

-- name: total
SELECT 2 * sum(weight) FROM {{ links }};

-- name: indivisible
-- The components that no split can improve. A cut costs at least the lightest link, and saves
-- `cost` times the product of the two sides' volumes, which at best are half each.
SELECT component, 2 * sum(weight) AS volume
FROM {{ links }} AS links
JOIN {{ components }} AS components ON components.id = links.source
GROUP BY component
HAVING {{ cost }} * sum(weight) * sum(weight) <= min(weight);

-- name: set_aside (partition by id)
SELECT id, component
FROM {{ components }} AS components
JOIN {{ indivisible }} AS indivisible USING (component);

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

-- name: proposals (partition by movers.id, edges.source, by hashing)
-- The nodes that would gain by leaving their `present` community, and where they would gain most.
-- `movers` is `state` too, under a name by which it can be partitioned.
WITH volumes AS (SELECT community, sum(strength) AS volume FROM {{ state }} GROUP BY community),

-- The weight of a node's links to each community. A quarter of the nodes rest in each `turn`: if
-- all moved at once, neighbours could swap places for ever.
neighboring AS (
    SELECT own.id, other.community, sum(edge.weight) AS weight, min(volume) AS volume,
        min(own.community) AS present, min(own.strength) AS strength
    FROM (
        SELECT * FROM {{ movers }} AS movers
        WHERE ({{ random_bits('CAST(id AS bigint)', seed) }} & 3) <> {{ turn % 4 }} {{ FENCE }}
    ) AS own
    JOIN {{ edges }} AS edge ON edge.source = own.id
    JOIN (SELECT * FROM {{ state }} AS state JOIN volumes USING (community) {{ FENCE }})
        AS other ON other.id = edge.target
    GROUP BY own.id, other.community
),

-- With `noise`, each share is raised by a random fraction of itself, up to that much. A node may
-- then take a slightly worse place, which lets it leave a local optimum.
scores AS (
    SELECT *, greatest(weight / strength
        {% if noise %}* {{ jitter(noise, 'community * 65537 + id', seed + turn) }}{% endif %}
        - {{ cost }} * volume, 0) AS score
    FROM neighboring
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

-- name: partners (partition by edges.source)
-- Each node's tightest neighbour in its community, or anywhere if the level is `unguided` by moves.
-- Tightness is the weight beyond chance, for the two strengths, and a little noise breaks ties.
-- A node with none picks itself.
WITH rated AS (
    SELECT source, target,
        CASE WHEN {{ unguided }} OR own.community = other.community THEN
            greatest(weight - {{ cost }} * own.strength * other.strength, 0)
            / sqrt(own.strength * other.strength)
            * {{ jitter(0.001, 'CAST(source AS bigint) * target', seed) }}
        ELSE 0 END AS tightness
    FROM {{ edges }} AS edge
    JOIN {{ state }} AS own ON own.id = edge.source
    JOIN {{ state }} AS other ON other.id = edge.target
)

SELECT source AS id, is_leaf,
    CAST(CASE WHEN best_score > 0 THEN best_key ELSE source END AS integer) AS partner
FROM (
    SELECT source, count(*) = 1 AS is_leaf, {{ arg_max('target', 'tightness') }}
    FROM rated
    GROUP BY source
) AS best;

-- name: groups (partition by id)
-- Going from partner to partner leads to two nodes that chose each other. Those within two steps
-- of such a pair become one group, and any further out are grouped by where they have got to.
-- If `unguided`, such groups would straddle borders, so only the pair and its leaves are merged.
SELECT own.id,
    CASE
        WHEN NOT {{ unguided }} OR near.partner = own.id OR (own.is_leaf AND far.partner = near.id)
            THEN least(near.partner, far.partner)
        ELSE own.id
    END AS parent
FROM {{ partners }} AS own
JOIN {{ partners }} AS near ON near.id = own.partner
JOIN {{ partners }} AS far ON far.id = near.partner;

-- name: counts
SELECT (SELECT count(DISTINCT parent) FROM {{ groups }}), count(DISTINCT community)
FROM {{ state }};

-- name: whole_communities
-- These stand in for `groups` where those would merge too few nodes.
SELECT id, min(id) OVER (PARTITION BY community) AS parent FROM {{ state }};

-- name: between_groups (partition by source)
-- The links of the next level. Those within a group count only in its strength.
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
SELECT id, strength, CAST(min(id) OVER (PARTITION BY community) AS bigint) AS community
FROM (
    SELECT parent AS id, sum(strength) AS strength, min(community) AS community
    FROM {{ state }} AS state
    JOIN {{ groups }} AS grouped USING (id)
    GROUP BY parent
) AS merged
WHERE id IN (SELECT source FROM {{ edges }} AS edges);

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
    + (SELECT coalesce(sum(volume), 0) FROM {{ indivisible }})
    - sum(floor({{ cost }} * volume * volume))
FROM (
    SELECT sum(strength) AS volume FROM {{ state }} GROUP BY community
    UNION ALL
    SELECT volume FROM {{ indivisible }}
) AS volumes;

-- name: result (partition by id)
SELECT id, coalesce(aside.component, found.component) AS community
FROM {{ components }} AS found
LEFT JOIN {{ set_aside }} AS aside USING (id);
