-- The rows of a user's table, each with its state: edge, root, missing or infinite.
{% macro is_missing(role) %}
({{ role | name }} IS NULL
    {% if is_text %}OR {{ role | name }} IN ({{ listed(no_parent if role == parent else ['']) }})
    {% endif %})
{% endmacro %}
SELECT
    *,
    CASE
        {% if parent %}
        WHEN {{ is_missing(parent) }} AND NOT {{ is_missing(child) }} THEN 'root'
        {% endif %}
        WHEN {{ is_missing('source') }} OR {{ is_missing('target') }} THEN 'missing'
        {% for role in needed %}
        WHEN {{ role | name }} IS NULL THEN 'missing'
        -- NaN is above every number.
        WHEN abs({{ role | name }}) > {{ 1.7e308 }} THEN 'infinite'
        {% endfor %}
        ELSE 'edge'
    END AS state
FROM {{ lines }} AS lines
