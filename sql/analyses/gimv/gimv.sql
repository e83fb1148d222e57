-- name: facts
-- What a program can know of a node.
SELECT
    id, node, in_degree, out_degree,
    {{ graph.facts.nodes }} AS nodes,
    {% if seeds %}id IN (SELECT id FROM {{ seeds }}){% else %}FALSE{% endif %} AS is_source
FROM {{ graph.nodes }} AS labels
JOIN {{ graph.degrees }} AS degrees USING (id)
WHERE {{ in_part('id') }};

-- name: entries
-- An undirected graph's edges carry values both ways.
{% set directed = graph.facts.directed %}
SELECT source, target, weight
FROM {{ graph.edges }}
WHERE source <> target AND {{ in_part('target') }} AND {{ direction != 'backward' or not directed }}
UNION ALL
SELECT target, source, weight
FROM {{ graph.edges }}
WHERE source <> target AND {{ in_part('source') }} AND {{ direction != 'forward' or not directed }};

-- name: init
{% from "macros/parameters" import with_parameters %}
SELECT
    id, node, in_degree, out_degree, nodes, is_source,
    {{ as_double(program.expressions.init) }} AS value,
    {{ as_double('NULL') }} AS previous
FROM {{ with_parameters(facts, program) }} AS facts
WHERE {{ in_part('id') }};

-- name: combine2
{% from "macros/parameters" import with_parameters %}
SELECT target AS id, {{ program.expressions.combine2 }} AS message
FROM {{ entries }} AS edge
JOIN {{ with_parameters(state, program) }} AS sender ON sender.id = edge.source
WHERE {{ in_part('target') }};

-- name: combine_all
{% from "macros/parameters" import with_parameters %}
SELECT id, {{ program.expressions.combine_all }} AS received
FROM {{ with_parameters(messages, program) }} AS messages
GROUP BY id{% for name in program.parameters %}, {{ name | name }}{% endfor %};

-- name: assign
-- A node that was sent nothing has received NULL.
{% from "macros/parameters" import with_parameters %}
SELECT
    id, node, in_degree, out_degree, nodes, is_source,
    {{ as_double(program.expressions.assign) }} AS value,
    own.value AS previous
FROM {{ with_parameters(state, program) }} AS own
LEFT JOIN {{ received }} AS arrived USING (id)
WHERE {{ in_part('id') }};

-- name: stop
{% from "macros/parameters" import with_parameters %}
SELECT CASE WHEN {{ program.expressions.stop }} THEN TRUE ELSE FALSE END AS stopped
FROM {{ with_parameters(state, program) }} AS state
GROUP BY nodes{% for name in program.parameters %}, {{ name | name }}{% endfor %};

-- name: result
SELECT id, value FROM {{ state }};
