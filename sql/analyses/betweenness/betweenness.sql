-- Betweenness (Brandes, 2001): the share of each pair's shortest paths that pass through a node.
--
-- A breadth-first search from an origin counts the shortest paths to each node. On the way back,
--
--     dependency(v) = paths(v) · Σ (1 + dependency(w)) / paths(w),  over the steps v → w
--
-- where a step is an edge that leads one hop further from the origin. Betweenness is the sum of the
-- dependencies over all origins (../sampled.sql). A batch of origins is searched at once: each is
-- one `bit` of one `word`, so one row of `state` or `steps` serves up to 64 of them.
--
-- For each batch it runs in this order (sql/README.md explains the notation):
--
--     paths ← first_paths(starts);  state, changed ← first_state(starts)
--     repeat  steps;  changed ← arrivals, and upsert that into state;  paths ← next_paths
--     for each hop from the last:  later ← dependencies;  add `scores` to totals
--
-- PostgreSQL has a fast version, in postgres/.

-- name: starts
SELECT id, (place - {{ first }}) >> 6 AS word,
    {{ one_bit('((place - ' ~ first ~ ') & 63)') }} AS bit
FROM {{ origins }}
WHERE is_origin AND place BETWEEN {{ first }} AND {{ last }};

-- name: first_paths
-- Paths are counted in doubles, since a 40 by 40 grid has too many for a bigint.
SELECT id, word, bit, {{ 1.0 }} AS paths, 0 AS hop FROM {{ starts }} AS starts;

-- name: first_state
-- `seen` has the origins that have reached a node, and `fresh` those that have just done so.
SELECT id, word, bit AS seen, bit AS fresh FROM {{ starts }} AS starts;

-- name: steps (partition by target, edges.target, state.id)
-- Each edge with the origins, in `bits`, for which it is a step in this hop.
SELECT source, target, word, bits, seen, {{ hop }} AS hop
FROM (
    SELECT
        edge.source,
        edge.target,
        sender.word,
        sender.fresh & (~coalesce(own.seen, 0)) AS bits,
        coalesce(own.seen, 0) AS seen
    FROM {{ changed }} AS sender
    JOIN {{ edges }} AS edge ON edge.source = sender.id
    LEFT JOIN {{ state }} AS own ON own.id = edge.target AND own.word = sender.word
) AS offered
WHERE bits <> 0;

-- name: arrivals (partition by id)
SELECT target AS id, word, bit_or(seen | bits) AS seen, bit_or(bits) AS fresh
FROM {{ steps }}
GROUP BY target, word;

-- name: next_paths (partition by id)
-- A count stops at `most`, short of overflowing, and `too_many` then tells.
SELECT step.target AS id, own.word, own.bit, least(sum(own.paths), {{ most }}) AS paths,
    {{ hop }} AS hop
FROM {{ steps }} AS step
JOIN {{ paths }} AS own ON own.id = step.source AND own.word = step.word
WHERE (step.bits & own.bit) <> 0
GROUP BY step.target, own.word, own.bit;

-- name: too_many
SELECT count(*) FROM {{ paths }} WHERE paths >= {{ most }};

-- name: reached
SELECT sum({{ bits_set('seen') }}) FROM {{ state }};

-- name: at_hop
SELECT * FROM {{ hops }} WHERE hop = {{ hop }};

-- name: dependencies (partition by id, paths.id, steps.source)
-- `steps` lead from these `paths` to the `later` ones. A path that ends here is `worth` 1, except
-- under linear scaling: see `scores`.
SELECT id, word, bit, paths * coalesce(pulled, 0) AS dependency,
    {{ worth }} / paths + coalesce(pulled, 0) AS per_path
FROM {{ paths }} AS own
LEFT JOIN (
    SELECT step.source AS id, later.word, later.bit, sum(later.per_path) AS pulled
    FROM {{ steps }} AS step
    JOIN {{ later }} AS later ON later.id = step.target AND later.word = step.word
    WHERE (step.bits & later.bit) <> 0
    GROUP BY step.source, later.word, later.bit
) AS onward USING (id, word, bit);

-- name: last_dependencies
SELECT id, word, bit, {{ 0.0 }} AS dependency, {{ worth }} / paths AS per_path
FROM {{ paths }} AS own;

-- name: scores (partition by id)
-- In an undirected graph each pair is found from both ends, so each end's `factor` is a half. A
-- sample instead gives a node the share hop / length of a path (Geisberger et al., 2008). That adds
-- up to the same, and keeps the neighbours of a sampled origin from being overrated.
SELECT id, {{ factor }} * sum(dependency) AS score
FROM {{ later }}
WHERE dependency > 0
GROUP BY id;

-- name: add_up (partition by id)
SELECT id, sum(score) AS score FROM {{ totals }} GROUP BY id;

-- name: result (partition by id)
-- Each origin stands for size / samples nodes of its component.
SELECT id, coalesce(score, 0) * (CAST(size AS {{ DOUBLE }}) / samples) AS betweenness
FROM {{ origins }} AS origins
LEFT JOIN {{ totals }} AS totals USING (id);

-- name: summary
SELECT max(betweenness), count(*) FILTER (WHERE betweenness > 0) FROM {{ rows }};
