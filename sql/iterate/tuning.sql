-- name: values
SELECT id, id AS value FROM {{ nodes }} WHERE id % {{ every }} = 0 AND {{ in_part('id') }};

-- name: product
{# A product with as little else as a step can have. #}
{% extends layout %}

{% block assign %}
    {{ received }}
{% endblock %}

{% block measure %}
    sum(value)
{% endblock %};

-- name: frontier
-- A round in which a few nodes offer their value to their neighbours.
{% from "macros/product" import product %}
SELECT id, received.value
FROM {% call product(entries, changed) %} min(sender.value) AS value {% endcall %} AS received
JOIN {{ state }} AS own USING (id)
WHERE received.value < own.value;
