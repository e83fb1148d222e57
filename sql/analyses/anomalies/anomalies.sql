-- OddBall (Akoglu, McGlohon and Faloutsos, 2010): nodes whose egonets break the graph's own laws.
--
-- An egonet is a node, its neighbours, and all links among them. Its edges, weight and eigenvalue
-- follow power laws y = C · x^θ of one another, and a node's score is its distance from those.
-- The score depends on the unit of the weights, so kinds go by surprise.sql unless asked otherwise.
--
--     egonets;  a fit of each law;  surprises ← most_surprising(tested(residuals) of each kind)
--     rows ← with_kinds(score of each law)

-- name: egonets (partition by id, corners.id)
-- An egonet's edges are its centre's links, and the far side of each triangle at its centre.
SELECT
    id,
    neighbors,
    neighbors + coalesce(triangles, 0) AS edges,
    strength + coalesce(far_weight, 0) AS weight
FROM {{ degrees }} AS degrees
LEFT JOIN (
    SELECT
        id,
        CAST(sum(triangles) AS bigint) AS triangles,
        CAST(sum({% if weighted %}far_weight{% else %}triangles{% endif %}) AS {{ DOUBLE }})
            AS far_weight
    FROM {{ corners }}
    GROUP BY id
) AS rims USING (id);

-- name: residuals
-- Each egonet's distance from a law, on the side that `sign` picks.
{% set x, y = law.x | name, law.y | name %}
SELECT id, size, value, value >= ln({{ least_ratio }}) AND size >= {{ law.least_x }} AS is_far
FROM (
    SELECT id, {{ x }} AS size, {{ sign }} * (
        ln({{ as_double(y) }}) - {{ log_constant }} - {{ exponent }} * ln({{ as_double(x) }})
    ) AS value
    FROM {{ egonets }}
    WHERE {{ x }} > 0 AND {{ y }} > 0 AND {{ in_partition('id') }} {{ FENCE }}
) AS distances;

-- name: dominance
-- In place of the third law, whose fit depends on the unit. The eigenvalue is about the heaviest
-- link if that dominates, so this weighs it against the rest, and against a star of equal links.
SELECT id, edges AS size, share >= 0.5 AS is_far,
    ln(share / greatest(1 - share, 1e-6)) + ln({{ as_double('edges') }}) / 2 AS value
FROM (
    SELECT id, edges, eigenvalue / weight AS share
    FROM {{ egonets }}
    WHERE edges > 2 AND eigenvalue > 0
) AS shares;

-- name: tested
SELECT id, surprise, CAST(CASE
    WHEN surprise >= {{ least_surprise }} AND is_far AND excess >= ln({{ least_ratio }})
        THEN {{ kind }}
END AS {{ TEXT }}) AS kind
FROM {{ judged }} AS judged;

-- name: most_surprising (partition by hand)
-- A node keeps the test that surprises most, of those that give it a kind if any does.
{% set most %}greatest({% for test in tests %}test{{ loop.index }}.surprise, {% endfor %}
    {{ as_double('NULL') }}, {{ as_double('NULL') }}){% endset %}
{% set flagged %}greatest({% for test in tests %}
    CASE WHEN test{{ loop.index }}.kind IS NOT NULL THEN test{{ loop.index }}.surprise END,
    {% endfor %}{{ as_double('NULL') }}, {{ as_double('NULL') }}){% endset %}
SELECT id, coalesce({{ flagged }}, {{ most }}) AS surprise, CAST(CASE
    {% for test in tests %}
    WHEN test{{ loop.index }}.surprise = {{ flagged }} THEN test{{ loop.index }}.kind
    {% endfor %}
    WHEN FALSE THEN ''
END AS {{ TEXT }}) AS surprising_kind
FROM {{ egonets }} AS egonets
{% for test in tests %}
LEFT JOIN (SELECT * FROM {{ test }} AS test WHERE {{ in_partition('id') }}) AS test{{ loop.index }}
    USING (id)
{% endfor %}
WHERE {{ in_partition('egonets.id') }};

-- name: surprise
SELECT id, surprise FROM {{ surprises }};

-- name: unscored (partition by id)
SELECT id, neighbors, edges, weight, {{ 0.0 }} AS score, CAST(NULL AS {{ TEXT }}) AS kind
    {% if eigenvalue %}, eigenvalue{% endif %}
FROM {{ egonets }};

-- name: score (partition by id, earlier.id)
-- One law at a time, and a node keeps its highest score. With f the fitted value, that is
-- max(y, f) / min(y, f) * ln(|y - f| + 1). Logarithms are bounded, so that no weight overflows.
{% set x, y = law.x | name, law.y | name %}
WITH fitted AS (
    SELECT *, CASE WHEN {{ x }} > 0 AND {{ y }} > 0 THEN least(greatest(
        {{ log_constant }} + {{ exponent }} * ln(CAST({{ x }} AS {{ DOUBLE }})), -700
    ), 700) END AS log_fit
    FROM {{ earlier }} AS earlier {{ FENCE }}
),

compared AS (
    SELECT
        *,
        CASE WHEN log_fit IS NULL THEN 1
            ELSE exp(least(abs(ln(CAST({{ y }} AS {{ DOUBLE }})) - log_fit), 700))
        END AS ratio,
        coalesce({{ y }} - exp(log_fit), 0) AS excess
    FROM fitted {{ FENCE }}
)

SELECT
    id, neighbors, edges, weight,
    greatest(score, new_score) AS score,
    CAST(CASE
        WHEN new_score <= score THEN kind
        WHEN new_score < {{ threshold }} OR ratio < {{ least_ratio }} THEN NULL
        WHEN excess > 0 THEN {{ law.above }}
        ELSE {{ law.below }}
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
