SELECT {% if names %}{{ listed(names) }}{% else %}*{% endif %}
FROM {{ relation }} gm_given
{% if limit == 0 %}WHERE 1 = 0{% elif limit %}LIMIT {{ limit }}{% endif %}
