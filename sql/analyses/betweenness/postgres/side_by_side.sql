-- Betweenness in a small world, where many origins reach a node in the same hop.
--
-- These statements replace those of ../betweenness.sql with the same names. A row of `paths` or
-- `later` then serves a whole word: it has a column for each of the `lanes`, which are the word's
-- bits, and that is NULL unless the origin reaches the node in this hop. So a step is joined to one
-- row, and not to one for each origin.

-- name: first_paths
SELECT id, word, 0 AS hop
    {% for lane in lanes %}
    , CASE WHEN bit = {{ one_bit(lane) }} THEN {{ 1.0 }} END AS paths{{ lane }}
    {% endfor %}
FROM {{ starts }} AS starts;

-- name: next_paths (partition by id)
SELECT step.target AS id, step.word, {{ hop }} AS hop
    {% for lane in lanes %}
    , CASE WHEN (bit_or(step.bits) & {{ one_bit(lane) }}) <> 0
        THEN least(sum(paths{{ lane }}), {{ most }}) END AS paths{{ lane }}
    {% endfor %}
FROM {{ steps }} AS step
JOIN {{ paths }} AS own ON own.id = step.source AND own.word = step.word
GROUP BY step.target, step.word;

-- name: too_many
SELECT count(*)
FROM {{ paths }}
WHERE greatest({% call(lane) each(lanes) %}paths{{ lane }}{% endcall %}) >= {{ most }};

-- name: dependencies (partition by id, paths.id, steps.source)
SELECT id, word,
    {% call(lane) each(lanes, ' + ') %}coalesce(paths{{ lane }} * pulled{{ lane }}, 0){% endcall %}
        AS dependency
    {% for lane in lanes %}
    , {{ worth }} / paths{{ lane }} + coalesce(pulled{{ lane }}, 0) AS per_path{{ lane }}
    {% endfor %}
FROM {{ paths }} AS own
LEFT JOIN (
    SELECT step.source AS id, step.word
        {% for lane in lanes %}, sum(per_path{{ lane }}) AS pulled{{ lane }}{% endfor %}
    FROM {{ steps }} AS step
    JOIN {{ later }} AS later ON later.id = step.target AND later.word = step.word
    GROUP BY step.source, step.word
) AS onward USING (id, word);

-- name: last_dependencies
SELECT id, word, {{ 0.0 }} AS dependency
    {% for lane in lanes %}, {{ worth }} / paths{{ lane }} AS per_path{{ lane }}{% endfor %}
FROM {{ paths }} AS own;
