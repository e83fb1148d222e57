-- name: start
{% extends layout %}

{% block assign %}{{ 1.0 }}{% endblock %}

{% block measure %}sum(value){% endblock %};

-- name: step
{# Hubs pass their scores on along the edges, and authorities pass theirs back. #}
{% extends layout %}

{% block assign %}
    {{ factor }} * {{ received }}
{% endblock %}

{% block measure %}
    sum(value)
{% endblock %};

-- name: change
{# The L1 distance between the two of each pair. Each is a vector and its factor. #}
{% extends layout %}

{% block measure %}
    {% call(pair) each(pairs) %}
    sum(abs({{ pair[0][0] }} * {{ pair[0][1] }} - {{ pair[1][0] }} * {{ pair[1][1] }}))
    {% endcall %}
{% endblock %};

-- name: scores
SELECT id, hub * {{ hub }} AS hub, authority * {{ authority }} AS authority
FROM {{ vectors }} AS vectors;
