-- name: arcs
SELECT source, target FROM {{ edges }} WHERE source <> target AND {{ in_part('source') }};

-- name: trim
-- An arc on a cycle has an arc before it, and one after it.
SELECT source, target
FROM {{ arcs }}
WHERE {{ in_part('source') }}
    AND source IN (SELECT target FROM {{ arcs }} WHERE {{ in_part('target') }})
    AND target IN (SELECT source FROM {{ arcs }});

-- name: reversed
SELECT target AS source, source AS target FROM {{ arcs }} WHERE {{ in_part('target') }};

-- name: labels
-- A label is random in its high half, and the node's id in its low half.
SELECT id, ({{ random_bits('id', seed) }} & {{ 2 ** 62 - 2 ** 32 }}) + id AS value
FROM (
    SELECT source AS id FROM {{ arcs }} WHERE {{ in_part('source') }}
    UNION
    SELECT target FROM {{ arcs }} WHERE {{ in_part('target') }}
) AS ends;

-- name: colours
SELECT id, forward.value AS forward, backward.value AS backward
FROM {{ forward }} AS forward
JOIN {{ backward }} AS backward USING (id)
WHERE {{ in_part('id') }};

-- name: within_colours
-- The arcs that may be on a cycle, but for those of the components that are now known.
SELECT source, target
FROM {{ arcs }} AS arcs
JOIN {{ colours }} AS one ON one.id = arcs.source
JOIN {{ colours }} AS other ON other.id = arcs.target
WHERE one.forward = other.forward AND one.backward = other.backward
    AND one.forward <> one.backward AND {{ in_part('source') }};

-- name: on_cycles
SELECT id, CAST(forward % {{ 2 ** 32 }} AS integer) AS component
FROM {{ colours }}
WHERE forward = backward;

-- name: mutual
SELECT least(source, target) AS source, greatest(source, target) AS target
FROM {{ arcs }}
WHERE {{ in_part('least(source, target)') }}
GROUP BY 1, 2
HAVING count(*) = 2;

-- name: merged_ties
-- A merged node is tied, on both sides, to the one that stands for it.
SELECT id, component AS other, TRUE AS is_before, TRUE AS is_after
FROM {{ members }} AS members
WHERE id <> component AND {{ in_part('id') }};

-- name: contract
SELECT DISTINCT source, target
FROM (
    SELECT coalesce(one.other, source) AS source, coalesce(another.other, target) AS target
    FROM {{ arcs }} AS arcs
    LEFT JOIN {{ ties }} AS one ON one.id = arcs.source
    LEFT JOIN {{ ties }} AS another ON another.id = arcs.target
) AS moved
WHERE source <> target AND {{ in_part('source') }};

-- name: costs
-- Every node that is left. Those that few new arcs would bypass draw a lot.
SELECT
    id,
    CASE WHEN sum(arriving) * sum(leaving) <= {{ most }} THEN {{ random_bits('id', seed) }} END
    AS lot
FROM (
    SELECT target AS id, 1 AS arriving, 0 AS leaving FROM {{ arcs }}
    UNION ALL
    SELECT source, 0, 1 FROM {{ arcs }}
) AS ends
WHERE {{ in_part('id') }}
GROUP BY id;

-- name: bypassed
-- The nodes that drew lower than all their neighbours. No two of them are linked.
SELECT id
FROM {{ costs }}
WHERE lot IS NOT NULL AND {{ in_part('id') }}
EXCEPT
SELECT CASE WHEN one.lot < other.lot THEN target ELSE source END
FROM {{ arcs }} AS arcs
JOIN {{ costs }} AS one ON one.id = arcs.source
JOIN {{ costs }} AS other ON other.id = arcs.target
WHERE one.lot IS NOT NULL AND other.lot IS NOT NULL;

-- name: bypassed_ties
SELECT id, source AS other, TRUE AS is_before, FALSE AS is_after
FROM {{ chosen }} AS chosen
JOIN {{ arcs }} AS arcs ON arcs.target = chosen.id
WHERE {{ in_part('id') }}
UNION ALL
SELECT id, target, FALSE, TRUE
FROM {{ chosen }} AS chosen
JOIN {{ arcs }} AS arcs ON arcs.source = chosen.id
WHERE {{ in_part('id') }};

-- name: bypass
-- Each path through a chosen node becomes one arc.
SELECT source, target
FROM {{ arcs }} AS arcs
WHERE {{ in_part('source') }}
    AND NOT EXISTS (SELECT 1 FROM {{ chosen }} AS chosen WHERE chosen.id = arcs.source)
    AND NOT EXISTS (SELECT 1 FROM {{ chosen }} AS chosen WHERE chosen.id = arcs.target)
UNION
SELECT earlier.other, later.other
FROM {{ ties }} AS earlier
JOIN {{ ties }} AS later ON later.id = earlier.id
WHERE earlier.is_before AND later.is_after AND earlier.other <> later.other
    AND {{ in_part('earlier.other') }};

-- name: no_leaders
-- A node's leader stands for its component. One with no row here is its own.
SELECT 0 AS id, 0 AS leader WHERE FALSE;

-- name: leaders
-- A removed node is in the component that it has ties to on both sides, if there is one.
SELECT ties.id, coalesce(known.leader, ties.other) AS leader
FROM {{ ties }} AS ties
LEFT JOIN {{ leaders }} AS known ON known.id = ties.other
GROUP BY 1, 2
HAVING bool_or(is_before) AND bool_or(is_after);

-- name: members
SELECT
    nodes.id,
    least(coalesce(leader, nodes.id), coalesce(followers.first_id, nodes.id)) AS component
FROM {{ nodes }} AS nodes
LEFT JOIN {{ leaders }} AS leaders ON leaders.id = nodes.id
LEFT JOIN (
    SELECT leader AS led_by, min(id) AS first_id FROM {{ leaders }} GROUP BY leader
) AS followers ON followers.led_by = coalesce(leader, nodes.id)
WHERE {{ in_part('nodes.id') }};
