-- OddBall (Akoglu, McGlohon and Faloutsos, 2010): nodes whose egonets break the graph's own laws.
--
-- An egonet is a node, its neighbours, and all links among them. Its edges, weight and eigenvalue
-- follow power laws y = C · x^θ of one another, and a node's score is its distance from those.
-- The score depends on the unit of the weights, so kinds go by surprise.sql unless asked otherwise.
--
--     egonets;  a fit of each law
--     for each law:  far(residuals);  far_entries;  own_groups;  joined_groups, twice;  surplus
--     best ← untested;  for each kind:  best ← with_test(best, tested(residuals));  most_surprising
--     rows ← unscored;  for each law:  rows ← score(rows);  with_kinds

-- name: egonets (partition by id, corners.id)
-- An egonet's edges are its centre's links, and the far side of each triangle at its centre.
SELECT id, neighbors, neighbors + coalesce(triangles, 0) AS edges,
    strength + coalesce(far_weight, 0) AS weight
FROM {{ degrees }} AS degrees
LEFT JOIN (
    SELECT id, CAST(sum(triangles) AS bigint) AS triangles,
        CAST(sum({% if weighted %}far_weight{% else %}triangles{% endif %}) AS {{ DOUBLE }})
            AS far_weight
    FROM {{ corners }}
    GROUP BY id
) AS rims USING (id);

-- name: residuals
-- Each egonet's distance from a law, on the side that `sign` picks.
SELECT id, size, value, value >= ln({{ min_ratio }}) AND size >= {{ min_x }} AS is_far
FROM (
    SELECT id, {{ x }} AS size, {{ sign }} * (
        ln({{ as_double(y) }}) - {{ log_constant }} - {{ exponent }} * ln({{ as_double(x) }})
    ) AS value
    FROM {{ egonets }}
    WHERE {{ x }} > 0 AND {{ y }} > 0 AND {{ in_partition('id') }} {{ FENCE }}
) AS distances;

-- name: dominance
-- This replaces the residual of the third law, whose fit depends on the unit. If one link
-- dominates, the eigenvalue is about its weight. The value is the log-odds of the eigenvalue's
-- share of the weight, less what a star of equal links would have.
SELECT id, edges AS size, share >= 0.5 AS is_far,
    ln(share / greatest(1 - share, 1e-6)) + ln({{ as_double('edges') }}) / 2 AS value
FROM (
    SELECT id, edges, eigenvalue / weight AS share
    FROM {{ egonets }}
    WHERE edges > 2 AND eigenvalue > 0
) AS shares;

-- name: far (partition by hand)
SELECT id FROM {{ residuals }} AS residuals WHERE is_far AND {{ in_partition('id') }};

-- name: far_entries (partition by source)
SELECT source, target
FROM {{ entries }} AS entries
JOIN {{ far }} AS one ON one.id = entries.source
JOIN {{ far }} AS other ON other.id = entries.target;

-- name: own_groups
-- One clique, or one node's heavy links, put many linked egonets far above the law. To tell which
-- belong together, each starts a group, whose number grows with its far neighbours.
SELECT source AS id, count(*) * {{ 2 ** 31 }} + source AS number
FROM {{ far_entries }}
GROUP BY source;

-- name: joined_groups
-- Each moves to the highest group to which it is well linked. The first round gathers an egonet,
-- and the second the rest of a near-clique. A loose web of large nodes stays many groups.
SELECT id, max(number) AS number
FROM (
    SELECT id, number FROM {{ groups }} AS own
    UNION ALL
    SELECT source, number
    FROM {{ far_entries }} AS entries
    JOIN (
        SELECT id, number, count(*) OVER (PARTITION BY number) AS size FROM {{ groups }} AS grouped
    ) AS theirs ON theirs.id = entries.target
    GROUP BY source, number
    HAVING count(*) >= {{ min_share }} * max(size)
) AS offered
GROUP BY id;

-- name: surplus
-- Only so many of a group count as peers, or a pattern could make itself usual by growing.
SELECT id
FROM (
    SELECT id, row_number() OVER (PARTITION BY number ORDER BY id) AS place
    FROM {{ groups }} AS grouped
) AS placed
WHERE place > {{ max_peers }};

-- name: followers
-- The members of such large groups, but for the node that started each.
SELECT id
FROM (SELECT *, count(*) OVER (PARTITION BY number) AS size FROM {{ groups }} AS grouped) AS sized
WHERE size > {{ max_peers }} AND id <> number % {{ 2 ** 31 }};

-- name: tested
-- `flagged` is the surprise again, if it is enough to give the node this test's kind.
SELECT judged.id, surprise, CASE
    WHEN surprise >= {{ min_surprise }} AND is_far AND excess >= ln({{ min_ratio }})
        {% if spared %}AND spared.id IS NULL{% endif %} THEN surprise
END AS flagged
FROM {{ judged }} AS judged
{% if spared %}LEFT JOIN {{ spared }} AS spared ON spared.id = judged.id{% endif %}
WHERE {{ in_partition('judged.id') }};

-- name: untested
SELECT id, {{ as_double('NULL') }} AS surprise, {{ as_double('NULL') }} AS flagged,
    CAST(NULL AS {{ TEXT }}) AS kind
FROM {{ egonets }}
WHERE {{ in_partition('id') }};

-- name: with_test
SELECT id, greatest(best.surprise, test.surprise) AS surprise,
    greatest(best.flagged, test.flagged) AS flagged,
    CASE WHEN test.flagged > coalesce(best.flagged, 0) THEN {{ kind }} ELSE kind END AS kind
FROM {{ best }} AS best
LEFT JOIN {{ test }} AS test USING (id);

-- name: most_surprising (partition by hand)
-- A node keeps its greatest surprise, among the tests that give it a kind if any does.
SELECT id, coalesce(flagged, surprise) AS surprise, kind AS surprising_kind FROM {{ best }} AS best;

-- name: surprise
SELECT id, surprise FROM {{ surprises }};

-- name: unscored (partition by id)
SELECT id, neighbors, edges, weight, {{ 0.0 }} AS score, CAST(NULL AS {{ TEXT }}) AS kind
    {% if eigenvalue %}, eigenvalue{% endif %}
FROM {{ egonets }};

-- name: score (partition by id, earlier.id)
-- One law at a time, and a node keeps its highest score. With f the fitted value, that is
-- max(y, f) / min(y, f) * ln(|y - f| + 1). Logarithms are bounded, so that no weight overflows.
WITH fitted AS (
    SELECT *, CASE WHEN {{ x }} > 0 AND {{ y }} > 0 THEN least(greatest(
        {{ log_constant }} + {{ exponent }} * ln({{ as_double(x) }}), -700
    ), 700) END AS log_fit
    FROM {{ earlier }} AS earlier {{ FENCE }}
),

compared AS (
    SELECT
        *,
        CASE WHEN log_fit IS NULL THEN 1
            ELSE exp(least(abs(ln({{ as_double(y) }}) - log_fit), 700))
        END AS ratio,
        coalesce({{ y }} - exp(log_fit), 0) AS excess
    FROM fitted {{ FENCE }}
)

SELECT
    id, neighbors, edges, weight,
    greatest(score, new_score) AS score,
    CAST(CASE
        WHEN new_score <= score THEN kind
        WHEN new_score < {{ threshold }} OR ratio < {{ min_ratio }} THEN NULL
        WHEN excess > 0 THEN {{ above }}
        ELSE {{ below }}
    END AS {{ TEXT }}) AS kind
    {% if eigenvalue %}, eigenvalue{% endif %}
FROM (SELECT *, ratio * ln(abs(excess) + 1) AS new_score FROM compared {{ FENCE }}) AS scored;

-- name: with_kinds (partition by id, scored.id)
SELECT id, neighbors, edges, weight, score, surprising_kind AS kind
    {% if eigenvalue %}, eigenvalue{% endif %}
FROM {{ scored }} AS scored
JOIN {{ surprises }} AS surprises USING (id);

-- name: kinds
SELECT kind, count(*) FROM {{ rows }} WHERE kind IS NOT NULL GROUP BY kind ORDER BY kind;
