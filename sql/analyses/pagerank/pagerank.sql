-- name: outflow
-- The weight of the ways out of each node: at least 1, or 0 at a dead end.
SELECT source AS id, sum({% if walk.weighted %}weight{% else %}1{% endif %}) AS value
FROM {{ walk.entries }} AS entries
WHERE {{ in_part('source') }}
GROUP BY source;

-- name: copy
{# A symmetric matrix times ones is its outflow, which one step finds sooner than a grouping. #}
{% extends layout %}

{% block assign %}{{ entry }}{% endblock %}

{% block measure %}count(*){% endblock %};

-- name: start
{# The uniform vector, as shares: see step.sql. #}
{% extends layout %}

{% block assign %}
    {{ rank }} / greatest({{ outflow }}, 1)
{% endblock %}

{% block measure %}
    sum(CASE WHEN {{ outflow }} = 0 THEN value ELSE 0 END)
{% endblock %};

-- name: step
{#
    A node holds its share: its rank divided by its outflow, which is what it sends along an edge.
    Its next rank is the damped sum of the shares that it receives, plus its part of the jumps.
#}
{% extends layout %}

{% block assign %}
    {{ omega }} * ({{ damping }} * {{ received }} + {{ jump }} * {{ restart }})
        / greatest({{ outflow }}, 1)
    + {{ 1 - omega }} * {{ earlier }}
{% endblock %}

{% block measure %}
{% if measured %}
    -- How far a plain step moves the ranks.
    sum(abs(
        {{ damping }} * {{ received }} + {{ jump }} * {{ restart }}
        - {{ share }} * greatest({{ outflow }}, 1)
    )),
    -- The rank at dead ends, which all jumps in the next step.
    sum(CASE WHEN {{ outflow }} = 0 THEN value ELSE 0 END)
{% else %}
    count(*)
{% endif %}
{% endblock %};

-- name: ranks
SELECT id, greatest(share * greatest(outflow, 1), 0) AS {{ column | name }}
FROM {{ vectors }} AS vectors;
