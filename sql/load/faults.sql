-- How many rows are in each state, how many edges are undirected, and how many have no weight,
-- a negative weight, or no usable length.
SELECT
    {% for state in 'edge', 'root', 'missing', 'infinite' %}
    count(*) FILTER (WHERE state = {{ state }}),
    {% endfor %}
    {% for column, test in (
        ('undirected', 'undirected = 1'),
        ('weight', 'NOT coalesce(weight BETWEEN -1.7e308 AND 1.7e308, FALSE)'),
        ('weight', 'weight < 0'),
        ('length', 'NOT coalesce(length BETWEEN 0 AND 1.7e308, FALSE)'),
    ) %}
    count(*) FILTER (WHERE state = 'edge' AND {{ (test if column in columns else 'FALSE') | code }})
        {% if not loop.last %},{% endif %}
    {% endfor %}
FROM {{ rows }} AS judged
