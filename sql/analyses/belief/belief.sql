-- name: conflicts
SELECT label, min(prior), max(prior)
FROM {{ listed }} AS listed
GROUP BY label
HAVING min(prior) < max(prior)
ORDER BY label
LIMIT 1;

-- name: priors
-- A label that is not in the graph has no id.
SELECT DISTINCT id, label, prior
FROM {{ listed }} AS listed
LEFT JOIN {{ nodes }} AS nodes
    ON {{ label_key(spelled('nodes.node', label), label) }} = listed.label;

-- name: check_priors
SELECT count(*), min(label) FROM {{ priors }} WHERE id IS NULL;

-- name: degrees
SELECT max(neighbors), sum(neighbors), sum({{ as_double('neighbors') }} * neighbors)
FROM {{ neighbors }};

-- name: degree
SELECT id, neighbors AS value FROM {{ neighbors }};

-- name: unit
SELECT max(abs(prior)) FROM {{ priors }} WHERE id IS NOT NULL;

-- name: scaled
-- The system is linear, so it is solved with the largest prior as the unit.
SELECT id, {{ ratio('prior', unit) }} AS value
FROM {{ priors }}
WHERE id IS NOT NULL;

-- name: step
{# A Jacobi step for (I + aD - cA) belief = prior. #}
{% extends layout %}

{% block assign %}
    ({{ prior }} + {{ c }} * {{ received }}) / (1 + {{ a }} * {{ degree }})
{% endblock %}

{% block measure %}
    -- The squared change, the squared size, and the nodes reached.
    sum((1 + {{ a }} * {{ degree }}) * (value - {{ belief }}) * (value - {{ belief }})),
    sum(value * value),
    count(*) FILTER (WHERE value <> 0)
{% endblock %};

-- name: result
SELECT id, coalesce(prior, 0) AS prior, belief * {{ unit }} AS belief
FROM {{ vectors }} AS vectors
LEFT JOIN {{ priors }} AS priors USING (id)
WHERE {{ in_part('id') }};

-- name: sides
SELECT count(*) FILTER (WHERE belief > 0), count(*) FILTER (WHERE belief < 0)
FROM {{ rows }};

-- name: class_names
SELECT DISTINCT prior FROM {{ priors }} WHERE id IS NOT NULL LIMIT {{ most + 1 }};

-- name: in_class
SELECT id, 1 AS value FROM {{ priors }} WHERE id IS NOT NULL AND prior = {{ name }};

-- name: leading
-- Each node's best class so far, and its beliefs' total. The earlier class keeps a tie.
{% if earlier %}
SELECT
    id,
    CASE WHEN belief > best + abs(best) * {{ 1e-9 }} THEN {{ number }} ELSE number END AS number,
    greatest(best, belief) AS best,
    least(worst, belief) AS worst,
    total + belief AS total
FROM {{ earlier }} AS earlier
JOIN {{ vectors }} AS vectors USING (id)
{% else %}
SELECT id, {{ number }} AS number, belief AS best, belief AS worst, belief AS total
FROM {{ vectors }} AS vectors
{% endif %}
WHERE {{ in_part('id') }};

-- name: classes
-- Centring the beliefs is the same as centring the priors, since the system is linear.
SELECT
    id,
    CASE WHEN best > worst THEN name END AS class,
    greatest(best - total / {{ count }}, 0) AS belief
FROM {{ leading }} AS ranked
JOIN {{ names }} AS names USING (number)
WHERE {{ in_part('id') }};

-- name: class_sizes
SELECT class, count(*) FROM {{ rows }} WHERE class IS NOT NULL GROUP BY class;
