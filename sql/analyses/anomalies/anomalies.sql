-- OddBall (Akoglu, McGlohon and Faloutsos, 2010): nodes whose egonets break the graph's own laws.
--
-- An egonet is a node, its neighbours, and all links among them. Its edges, weight and eigenvalue
-- follow power laws y = C · x^θ of one another, and a node's score is its distance from those.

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

-- name: medians
-- On log-log axes, the median of each bin from one power of 2 to the next. A law is fitted to them.
SELECT
    percentile_cont(0.5) WITHIN GROUP (ORDER BY x),
    percentile_cont(0.5) WITHIN GROUP (ORDER BY y)
FROM (
    SELECT ln(CAST({{ x | name }} AS {{ DOUBLE }})) AS x,
        ln(CAST({{ y | name }} AS {{ DOUBLE }})) AS y
    FROM {{ egonets }}
    WHERE {{ x | name }} > 0 AND {{ y | name }} > 0
) AS logs
GROUP BY floor(x / ln({{ 2.0 }}) + 1e-9)
ORDER BY 1;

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

-- name: kinds
SELECT kind, count(*) FROM {{ rows }} WHERE kind IS NOT NULL GROUP BY kind ORDER BY kind;
