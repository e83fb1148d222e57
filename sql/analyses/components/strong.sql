-- Strongly connected components, by shrinking the graph until no arc is left.
--
-- 1. Trim: a node with no arc in, or none out, is a component by itself.
-- 2. Colour (Orzan, 2004): the least label spreads forwards and backwards. A node that gets the
--    same one both ways is on a cycle with that label's owner, and merges into it.
-- 3. Labels move one arc a round, so colouring is cut short on long, thin graphs. Then pairs that
--    link both ways merge, and nodes with few arcs are bypassed, a good share of them at a time.
--
-- A node that is removed leaves a record of its predecessors and successors. In the end it joins
-- the component that has one of each.

-- name: arcs (partition by source)
SELECT source, target FROM {{ edges }} WHERE source <> target;

-- name: trim (partition by source, incoming.target)
-- An arc on a cycle has an arc before it, and one after it. `incoming` is `arcs` again.
SELECT source, target
FROM {{ arcs }}
WHERE source IN (SELECT target FROM {{ incoming }}) AND target IN (SELECT source FROM {{ arcs }});

-- name: labels (partition by id)
-- A label is random in its high half, and the node's id in its low half.
SELECT id, ({{ random_bits('id', seed) }} & {{ 2 ** 62 - 2 ** 32 }}) + id AS label
FROM (SELECT source AS id FROM {{ arcs }} UNION SELECT target FROM {{ arcs }}) AS ends;

-- name: spread (partition by id, state.id)
-- The nodes that are sent a smaller label than they have. Whatever reaches a label's owner reaches
-- its followers too, so with `owners`, which is `state` again, labels also leap straight to those.
SELECT id, received.label
FROM (
    SELECT id, min(label) AS label
    FROM (
        SELECT edge.target AS id, sender.label
        FROM {{ edges }} AS edge
        JOIN {{ changed }} AS sender ON sender.id = edge.source
        {% if owners %}
        UNION ALL
        SELECT follower.id, owner.label
        FROM {{ state }} AS follower
        JOIN {{ owners }} AS owner ON owner.id = CAST(follower.label % {{ 2 ** 32 }} AS integer)
        WHERE owner.label < follower.label
        {% endif %}
    ) AS sent
    GROUP BY id
) AS received
JOIN {{ state }} AS own USING (id)
WHERE received.label < own.label;

-- name: colours (partition by id)
SELECT id, forward.label AS forward, backward.label AS backward
FROM {{ forward }} AS forward
JOIN {{ backward }} AS backward USING (id);

-- name: within_colours (partition by source)
-- Once the labels have settled, an arc between nodes that differ in either is on no cycle. The
-- arcs of the components that are now known go too.
SELECT source, target
FROM {{ arcs }} AS arcs
JOIN {{ colours }} AS one ON one.id = arcs.source
JOIN {{ colours }} AS other ON other.id = arcs.target
WHERE one.forward = other.forward AND one.backward = other.backward
    AND one.forward <> one.backward;

-- name: on_cycles
-- Before the labels settle, a label's owner may itself merge into another. Its followers then
-- wait, since merging into it would bring it back, to be removed a second time.
SELECT own.id, owner.id AS component
FROM {{ colours }} AS own
JOIN {{ colours }} AS owner ON owner.id = CAST(own.forward % {{ 2 ** 32 }} AS integer)
WHERE own.forward = own.backward
    AND (owner.forward = own.forward OR owner.forward <> owner.backward);

-- name: mutual (partition by source)
SELECT least(source, target) AS source, greatest(source, target) AS target
FROM {{ arcs }}
GROUP BY 1, 2
HAVING count(*) = 2;

-- name: record_merged (partition by id)
-- The node that another merges into is both its predecessor and its successor.
SELECT id, component AS other, TRUE AS is_predecessor, TRUE AS is_successor
FROM {{ members }} AS members
WHERE id <> component;

-- name: merge (partition by source)
SELECT DISTINCT source, target
FROM (
    SELECT coalesce(one.other, source) AS source, coalesce(another.other, target) AS target
    FROM {{ arcs }} AS arcs
    LEFT JOIN {{ removed }} AS one ON one.id = arcs.source
    LEFT JOIN {{ removed }} AS another ON another.id = arcs.target
) AS moved
WHERE source <> target;

-- name: priorities (partition by id)
-- Nodes that are cheap to bypass, since it adds few arcs, get a random priority.
SELECT
    id,
    CASE WHEN sum(arriving) * sum(leaving) <= {{ most }} THEN {{ random_bits('id', seed) }} END
        AS priority
FROM (
    SELECT target AS id, 1 AS arriving, 0 AS leaving FROM {{ arcs }}
    UNION ALL
    SELECT source, 0, 1 FROM {{ arcs }}
) AS ends
GROUP BY id;

-- name: independent_set (partition by id)
-- The nodes with a lower priority than all their neighbours. No two of them are linked.
SELECT id FROM {{ priorities }} WHERE priority IS NOT NULL
EXCEPT
SELECT CASE WHEN one.priority < other.priority THEN target ELSE source END
FROM {{ arcs }} AS arcs
JOIN {{ priorities }} AS one ON one.id = arcs.source
JOIN {{ priorities }} AS other ON other.id = arcs.target
WHERE one.priority IS NOT NULL AND other.priority IS NOT NULL;

-- name: record_bypassed (partition by id)
SELECT id, source AS other, TRUE AS is_predecessor, FALSE AS is_successor
FROM {{ chosen }} AS chosen
JOIN {{ arcs }} AS arcs ON arcs.target = chosen.id
UNION ALL
SELECT id, target, FALSE, TRUE
FROM {{ chosen }} AS chosen
JOIN {{ arcs }} AS arcs ON arcs.source = chosen.id;

-- name: bypass (partition by source)
-- Each path through a chosen node becomes one arc.
SELECT source, target
FROM {{ arcs }} AS arcs
WHERE NOT EXISTS (SELECT 1 FROM {{ chosen }} AS chosen WHERE chosen.id = arcs.source)
    AND NOT EXISTS (SELECT 1 FROM {{ chosen }} AS chosen WHERE chosen.id = arcs.target)
UNION
SELECT earlier.other, later.other
FROM {{ removed }} AS earlier
JOIN {{ removed }} AS later ON later.id = earlier.id
WHERE earlier.is_predecessor AND later.is_successor AND earlier.other <> later.other;

-- name: no_leaders
-- A node's leader stands for its component. One with no row here is its own.
SELECT 0 AS id, 0 AS leader WHERE FALSE;

-- name: leaders
-- The last removed come first. Each joins the component that has a predecessor and a successor.
SELECT removed.id, coalesce(known.leader, removed.other) AS leader
FROM {{ removed }} AS removed
LEFT JOIN {{ leaders }} AS known ON known.id = removed.other
GROUP BY 1, 2
HAVING bool_or(is_predecessor) AND bool_or(is_successor);

-- name: members (partition by id)
-- A component is named by its least id.
SELECT
    nodes.id,
    least(coalesce(leader, nodes.id), coalesce(followers.first_id, nodes.id)) AS component
FROM {{ nodes }} AS nodes
LEFT JOIN {{ leaders }} AS leaders ON leaders.id = nodes.id
LEFT JOIN (
    SELECT leader AS led_by, min(id) AS first_id FROM {{ leaders }} GROUP BY leader
) AS followers ON followers.led_by = coalesce(leader, nodes.id);
