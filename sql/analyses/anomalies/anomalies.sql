-- name: egonets
-- An egonet's edges are its spokes, and the far side of each triangle at its centre.
SELECT
    id,
    neighbors,
    neighbors + coalesce(triangles, 0) AS edges,
    strength + coalesce(far_weight, 0) AS weight
FROM {{ neighbors }} AS degrees
LEFT JOIN (
    SELECT
        id,
        CAST(sum(triangles) AS bigint) AS triangles,
        {{ as_double('sum(far_weight)' if weighted else 'sum(triangles)') }} AS far_weight
    FROM {{ corners }}
    WHERE {{ in_part('id') }}
    GROUP BY id
) AS rims USING (id)
WHERE {{ in_part('id') }};

-- name: medians
-- On log-log axes, the median of each bin. A bin runs from one power of 2 to the next.
SELECT
    percentile_cont(0.5) WITHIN GROUP (ORDER BY x),
    percentile_cont(0.5) WITHIN GROUP (ORDER BY y)
FROM (
    SELECT ln({{ as_double(law.x | name) }}) AS x, ln({{ as_double(law.y | name) }}) AS y
    FROM {{ egonets }}
    WHERE {{ law.x | name }} > 0 AND {{ law.y | name }} > 0
) AS logs
GROUP BY floor(x / ln({{ 2.0 }}) + 1e-9)
ORDER BY 1;

-- name: scores
-- With f the fitted value, a law's score is max(y, f) / min(y, f) * ln(|y - f| + 1).
-- The ratio is taken between logarithms, and bounded, so that no weight can overflow it.
WITH fitted AS (
    SELECT *
    {% for fit in fits %}
    {% set x, y = fit.law.x | name, fit.law.y | name %}
        , CASE WHEN {{ x }} > 0 AND {{ y }} > 0
            THEN least(greatest(
                {{ fit.log_constant }} + {{ fit.exponent }} * ln({{ as_double(x) }}), -700
            ), 700)
        END AS log_fit{{ loop.index }}
    {% endfor %}
    FROM {{ egonets }}
    WHERE {{ in_part('id') }}
    {{ FENCE }}
),

compared AS (
    SELECT *
    {% for fit in fits %}
    {% set y = as_double(fit.law.y | name) %}
        , CASE WHEN log_fit{{ loop.index }} IS NULL THEN 1
            ELSE exp(least(abs(ln({{ y }}) - log_fit{{ loop.index }}), 700))
        END AS ratio{{ loop.index }}
        , coalesce({{ y }} - exp(log_fit{{ loop.index }}), 0) AS excess{{ loop.index }}
    {% endfor %}
    FROM fitted
    {{ FENCE }}
),

scored AS (
    SELECT *
    {% for fit in fits %}
        , ratio{{ loop.index }} * ln(abs(excess{{ loop.index }}) + 1) AS score{{ loop.index }}
    {% endfor %}
    FROM compared
    {{ FENCE }}
)

{% set score %}
greatest({{ 0.0 }}{% for fit in fits %}, score{{ loop.index }}{% else %}, 0{% endfor %})
{% endset %}
SELECT
    id, neighbors, edges, weight,
    {{ score }} AS score,
    CAST(CASE
        WHEN {{ score }} < {{ threshold }} THEN NULL
        {% for fit in fits %}
        WHEN {{ score }} = score{{ loop.index }} THEN CASE
            WHEN ratio{{ loop.index }} < {{ least_ratio }} THEN NULL
            WHEN excess{{ loop.index }} > 0 THEN {{ fit.law.above }}
            ELSE {{ fit.law.below }}
        END
        {% endfor %}
    END AS {{ TEXT }}) AS kind
    {% if eigenvalue %}, eigenvalue{% endif %}
FROM scored;

-- name: kinds
SELECT kind, count(*) FROM {{ rows }} WHERE kind IS NOT NULL GROUP BY kind ORDER BY kind;
