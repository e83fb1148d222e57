-- The rows that are edges. In a mixed graph, an undirected edge also gets its way back.
-- An infinite timestamp counts as no time.
{% set numbers %}
    {% for role in measures %}
    , {% if role == 'time' %}CASE WHEN abs(time) < {{ 1.7e308 }} THEN time END AS{% endif %}
        {{ role | name }}
    {% endfor %}
{% endset %}
SELECT source, target {{ numbers }}
FROM {{ rows }} AS judged {% if filtered %}WHERE state = 'edge'{% endif %}
{% if mixed %}
UNION ALL
SELECT target, source {{ numbers }}
FROM {{ rows }} AS judged WHERE state = 'edge' AND undirected = 1 AND source <> target
{% endif %}
