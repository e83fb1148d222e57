-- One row for each linked pair, low <= high, with what its lines say in each direction.
-- A self-loop counts as going up.
{% set by = BY_CODE_POINT if is_text else '' | code %}
SELECT
    least(source, target) AS low,
    greatest(source, target) AS high
    {% for way, test in ('up', 'source <= target'), ('down', 'source > target') %}
    {% set way, only = way | code, ('FILTER (WHERE ' ~ test ~ ')') | code %}
    , count(*) {{ only }} AS {{ way }}_lines
    {% if 'weight' in measures %}
    , sum(weight) {{ only }} AS {{ way }}_weight
    {% endif %}
    {% if 'length' in measures %}
    , min(length) {{ only }} AS {{ way }}_length
    {% elif 'weight' in measures %}
    -- Under --min-weight, an edge that stays may have negative lines.
    , min(weight) FILTER (WHERE {{ test | code }} AND weight >= 0) AS {{ way }}_length
    {% endif %}
    {% if 'time' in measures %}
    , min(time) {{ only }} AS {{ way }}_time
    {% endif %}
    {% endfor %}
FROM (
    SELECT
        {% for role in measures %}{{ role | name }},{% endfor %}
        sources.id AS source,
        targets.id AS target
    FROM {{ lines }} AS lines
    JOIN {{ nodes }} AS sources ON sources.node = lines.source
    JOIN {{ nodes }} AS targets ON targets.node = lines.target
    {% if part %}
    -- Ids follow the labels' order, so a part can pick its lines before it joins them.
    WHERE least(lines.source {{ by }}, lines.target {{ by }})
        BETWEEN (SELECT node FROM {{ nodes }} WHERE id = {{ part.first }})
        AND (SELECT node FROM {{ nodes }} WHERE id = {{ part.last }})
    {% endif %}
) AS numbered
GROUP BY 1, 2
