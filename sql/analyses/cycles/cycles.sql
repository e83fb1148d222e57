-- Simple cycles up to a length, by paths that meet in the middle.
--
-- Each cycle is found once, from its first node in an order that puts hubs first, so no path fans
-- out through a greater hub than its start (Chiba and Nishizeki, 1985). A path is a row of nodes,
-- n1 and on. A cycle joins a path along the arcs to one against them that has the same two ends.
--
--     arcs ← arcs(order);  forward ← first_steps(arcs);  backward ← first_steps(reversed)
--     for each length  forward or backward ← extend,  in turn;  cycles ← join;  add listed(cycles)
{% set IDS = 2 ** 31 %}
{% macro span(one, other) -%}
least({{ one | code }}.lightest, {{ other | code }}.lightest) AS lightest,
greatest({{ one | code }}.heaviest, {{ other | code }}.heaviest) AS heaviest
{%- endmacro %}
{% macro alike(one, other) -%}
{% if within %}
AND {{ one | code }}.heaviest / {{ within }} <= {{ other | code }}.lightest
AND {{ other | code }}.heaviest / {{ within }} <= {{ one | code }}.lightest
{% endif %}
{%- endmacro %}

-- name: order (partition by id)
-- A place is a number that ends in the node's id. Any `starts` come first, at their own ids.
SELECT
    id,
    CASE
        {% if starts %}WHEN id IN (SELECT id FROM {{ starts }}) THEN id{% endif %}
        WHEN TRUE THEN (CAST({{ IDS }} AS bigint) - neighbors) * {{ IDS }} + id
    END AS place
FROM {{ degrees }} AS degrees;

-- name: within_components
SELECT source, target, weight
FROM {{ edges }} AS edges
JOIN {{ members }} AS one ON one.id = edges.source
JOIN {{ members }} AS other ON other.id = edges.target AND other.component = one.component;

-- name: arcs
-- Like a path, an arc has its least and its greatest weight.
SELECT one.place AS source, other.place AS target, weight AS lightest, weight AS heaviest
FROM {{ edges }} AS edges
JOIN {{ order }} AS one ON one.id = edges.source
JOIN {{ order }} AS other ON other.id = edges.target;

-- name: reversed
SELECT target AS source, source AS target, lightest, heaviest FROM {{ arcs }};

-- name: loops
SELECT source AS n1, lightest, heaviest
FROM {{ arcs }}
WHERE source = target {% if from_starts %}AND source < {{ IDS }}{% endif %};

-- name: first_steps
SELECT source AS n1, target AS n2, lightest, heaviest
FROM {{ arcs }} AS arcs
WHERE source < target {% if from_starts %}AND source < {{ IDS }}{% endif %};

-- name: next_steps
-- `extend` gives at most this many rows.
SELECT coalesce(sum({{ as_double('paths.ways') }} * arcs.ways), 0)
FROM (SELECT {{ last }} AS node, count(*) AS ways FROM {{ paths }} GROUP BY 1) AS paths
JOIN (SELECT source AS node, count(*) AS ways FROM {{ arcs }} AS arcs GROUP BY 1) AS arcs
    USING (node);

-- name: sample
-- One in `every` of the paths, to foresee the counts (Knuth, 1975).
{% set mixed %}
0{% for node in nodes %} + {{ node }} % {{ IDS }} * {{ loop.index ** 3 * 1009 + 1 }}{% endfor %}
{% endset %}
SELECT * FROM {{ paths }} WHERE {{ random_bits(mixed, 1) }} % {{ every }} = 0;

-- name: extend
-- With `within`, a path's greatest weight is at most that many times its least.
SELECT {{ listed(nodes) }}, arc.target AS {{ added }}, {{ span('path', 'arc') }}
FROM {{ paths }} AS path
JOIN {{ arcs }} AS arc ON arc.source = path.{{ nodes | last }}
WHERE arc.target > path.n1 AND arc.target NOT IN ({{ listed(nodes[1:]) }})
    {{ alike('path', 'arc') }};

-- name: join
-- `ahead` names the forward path's nodes and `behind` the backward path's.
{% set homeward = behind[1:-1] | reverse | list %}
SELECT
    {% for node in ahead %}one.{{ node }}, {% endfor %}
    {% for node in homeward %}other.{{ node }} AS n{{ ahead | length + loop.index }}, {% endfor %}
    {{ span('one', 'other') }}
FROM {{ forward }} AS one
JOIN {{ backward }} AS other
    ON other.n1 = one.n1 AND other.{{ behind | last }} = one.{{ ahead | last }}
WHERE TRUE
    {% for out in ahead[1:-1] %}{% for back in homeward %}
    AND one.{{ out }} <> other.{{ back }}
    {% endfor %}{% endfor %}
    -- Without directions, a cycle can be walked both ways.
    {% if not directed %}AND one.n2 < other.n2{% endif %}
    {{ alike('one', 'other') }};

-- name: count
SELECT count(*) FROM {{ cycles }} AS cycles;

-- name: no_cycles
SELECT 0 AS length, {{ 0.0 }} AS least_weight {% for node in nodes %}, 0 AS {{ node }}{% endfor %}
WHERE FALSE;

-- name: listed
-- Ids again, in `width` columns. A cycle starts at its node of `starts`, or else at its least id.
{% set length = nodes | length %}
SELECT
    {{ length }} AS length,
    lightest AS least_weight
    {% for at in range(width) %}
    , CAST({% if at >= length %}NULL
    {% elif from_starts or length == 1 %}{{ nodes[at] }}
    {% else %}CASE least({{ listed(nodes) }})
        {% for node in nodes %}
        WHEN {{ node }} THEN {{ nodes[(loop.index0 + at) % length] }}
        {% endfor %}
    END{% endif %} AS integer) AS n{{ at + 1 }}
    {% endfor %}
FROM (
    SELECT lightest {% for node in nodes %}, {{ node }} % {{ IDS }} AS {{ node }}{% endfor %}
    FROM {{ cycles }} AS cycles
) AS ids;

-- name: lengths
SELECT length, count(*) FROM {{ listed }} GROUP BY length ORDER BY length;
