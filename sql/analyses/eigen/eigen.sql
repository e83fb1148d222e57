-- name: laplacian
-- 2I - L, whose largest eigenvalues are 2 less the normalised Laplacian's smallest.
-- L is I - A / sqrt(d d'), and 0 at a node with no link.
{% set weight = 'weight' | code if matrix.weighted else 1 %}
WITH roots AS (
    SELECT source AS id, sqrt({{ as_double('sum(' ~ weight ~ ')') }}) AS root
    FROM {{ matrix.entries }} AS entries
    GROUP BY source
    HAVING sum({{ weight }}) > 0
)

SELECT source, target, {{ flushed(weight ~ ' / (one.root * other.root)') }} AS weight
FROM {{ matrix.entries }} AS entries
JOIN roots AS one ON one.id = entries.source
JOIN roots AS other ON other.id = entries.target
UNION ALL
SELECT id, id, CASE WHEN root IS NULL THEN 2 ELSE 1 END
FROM {{ nodes }} AS nodes
LEFT JOIN roots USING (id);

-- name: start
{# A seeded random vector, with entries between -1 and 1. #}
{% extends layout %}

{% block assign %}
    {{ random_bits('id', seed) }} / {{ 2.0 ** 63 }}
{% endblock %}

{% block measure %}
    sum(value * value)
{% endblock %};

-- name: multiply
{# A Lanczos step's first half: A q - β q′, and its overlaps with q and the locked vectors. #}
{% extends layout %}

{% block assign %}
    {{ factor }} * {{ image }} - {{ back }} * {{ previous }}
{% endblock %}

{% block measure %}
    {% call(other) each(against) %}sum(value * {{ other }}){% endcall %}
{% endblock %};

-- name: overlaps
{% extends layout %}

{% block measure %}
    {% call(other) each(against) %}sum({{ vector }} * {{ other }}){% endcall %}
{% endblock %};

-- name: combine
{# A linear combination, and its squared length. #}
{% extends layout %}

{% block assign %}
    {% call(term) each(terms, ' + ') %}{{ term[0] }} * {{ term[1] }}{% endcall %}
{% endblock %}

{% block measure %}
    sum(value * value)
{% endblock %};

-- name: residual
{# The squared length of A v - λ v. #}
{% extends layout %}

{% block measure %}
    {% set gap %}{{ image }} - {{ factor }} * {{ vector }}{% endset %}
    sum({{ flushed(gap) }} * {{ flushed(gap) }})
{% endblock %};

-- name: signs
-- For each vector, the sign that makes its largest entry positive.
SELECT {% call(column) each(names) %}
    CASE WHEN max({{ column | name }}) >= -min({{ column | name }}) THEN 1 ELSE -1 END
{% endcall %}
FROM {{ vectors }} AS vectors;

-- name: signed
-- Adding 0 turns -0 into 0.
SELECT id
    {% for column, sign in signs.items() %}
    , {{ sign }} * {{ column | name }} + 0 AS {{ column | name }}
    {% endfor %}
FROM {{ vectors }} AS vectors;
