-- Betweenness where two origins seldom reach a node in the same hop, as on a road map, and so
-- would gain nothing from sharing rows.
--
-- Each search runs out and back in two recursive queries, so a hop costs no statement and writes no
-- table. A *level* is the nodes at one hop, as arrays in one row. The sums are those of
-- ../betweenness.sql.
--
--     packed ← the lists of targets;  starts;  `widths` of a few searches, as a trial
--     for some places at a time:  levels ← searches(back(outward));  add `scores` to totals

{# A subscript into a stored array would unpack all of it each time, and this is a copy. #}
{% macro copy(array) %}(SELECT {{ array | code }} || '{}' FROM {{ packed }}){% endmacro %}
{# The part of one of the arrays in `search` that belongs to the level at a hop. #}
{% macro part(array, hop) -%}
{% set array, hop = array | code, hop | code -%}
unnest(search.{{ array }}[{{ array }}_ends[{{ hop }} + 1] + 1 : {{ array }}_ends[{{ hop }} + 2]])
{%- endmacro %}

-- name: starts
-- Origins in different components share a place, and are searched as one.
SELECT place, array_agg(id) AS ids FROM {{ origins }} WHERE is_origin GROUP BY place;

-- name: outward
-- The levels of the search from `start`. Each has its nodes' `ids` and counts of shortest `paths`,
-- and the `sources` and `targets` of the steps that lead to it. `earlier` has a bit for each node
-- of the levels before, and `seen` adds this level's, a byte at a time. It ends at a level with
-- the `most` paths, since counts that are cut short there would make `back` overflow.
WITH RECURSIVE levels (hop, ids, paths, sources, targets, earlier) AS (
    SELECT 0, start.ids, array_fill({{ 1.0 }}, ARRAY[cardinality(start.ids)]),
        '{}'::int[], '{}'::int[], decode(repeat('00', {{ nodes // 8 + 1 }}), 'hex')
    UNION ALL
    SELECT hop + 1, next.ids, next.paths, steps.sources, steps.targets, seen
    FROM levels AS level
    CROSS JOIN LATERAL (
        SELECT string_agg(set_byte(
            substr(earlier, previous + 2, byte - previous), byte - previous - 1,
            get_byte(earlier, byte) | bits
        ), '') || substr(earlier, max(byte) + 2) AS seen
        FROM (
            SELECT id >> 3 AS byte, bit_or(1 << (id & 7)) AS bits,
                lag(id >> 3, 1, -1) OVER (ORDER BY id >> 3) AS previous
            FROM (SELECT unnest(level.ids) AS id) AS own
            GROUP BY id >> 3
        ) AS in_order
    ) AS marked
    CROSS JOIN LATERAL (
        SELECT array_agg(id) AS sources, array_agg(target) AS targets, array_agg(paths) AS paths
        FROM (
            SELECT id, paths, unnest(
                {{ copy('targets') }}[{{ copy('ends') }}[id - 1] + 1 : {{ copy('ends') }}[id]]
            ) AS target
            FROM (SELECT unnest(level.ids) AS id, unnest(level.paths) AS paths) AS own
        ) AS offered
        WHERE get_bit(seen, target) = 0
    ) AS steps
    CROSS JOIN LATERAL (
        SELECT array_agg(id) AS ids, array_agg(paths) AS paths
        FROM (
            SELECT id, least(sum(paths), {{ most }}) AS paths
            FROM (SELECT unnest(steps.targets) AS id, unnest(steps.paths) AS paths) AS step
            GROUP BY id
        ) AS arrived
    ) AS next
    WHERE hop < {{ most_hops }} AND {{ most }} > ALL (level.paths) AND next.ids IS NOT NULL
)
SELECT hop, ids, paths, sources, targets FROM levels;

-- name: widths
-- The size of each level of one search. If most nodes share a few hops, side_by_side.sql is faster.
SELECT hop, cardinality(level.ids)
FROM {{ starts }} AS start
CROSS JOIN LATERAL {{ outward }} AS level
WHERE place = {{ place }};

-- name: back
-- The same levels from the last, with their nodes' dependencies. `search` lays the levels end to
-- end, so that one is found without reading the others.
SELECT level.*
FROM (
    WITH levels AS MATERIALIZED {{ outward }}
    SELECT (SELECT max(hop) FROM levels) AS last_hop
        {% for array in ('ids', 'paths', 'sources', 'targets') | map('code') %}
        , ARRAY(SELECT unnest({{ array }}) FROM levels) AS {{ array }}
        , 0 || ARRAY(SELECT sum(cardinality({{ array }})) OVER (ORDER BY hop) FROM levels)
            AS {{ array }}_ends
        {% endfor %}
    {{ FENCE }}
) AS search
CROSS JOIN LATERAL (
    WITH RECURSIVE levels (hop, ids, per_path, dependencies, most_paths) AS (
        SELECT last_hop + 1, '{}'::int[], '{}'::float8[], '{}'::float8[], {{ 0.0 }}
        UNION ALL
        SELECT later.hop - 1, level.*
        FROM levels AS later
        CROSS JOIN LATERAL (
            SELECT
                array_agg(id),
                array_agg(
                    1 / paths {% if scaled %}/ greatest(later.hop - 1, 1){% endif %} + pulled
                ),
                array_agg(paths * pulled),
                max(paths)
            FROM (
                SELECT id, max(paths) AS paths, sum(per_path) AS pulled
                FROM (
                    SELECT {{ part('ids', 'later.hop - 1') }} AS id,
                        {{ part('paths', 'later.hop - 1') }} AS paths, {{ 0.0 }} AS per_path
                    UNION ALL
                    SELECT source, NULL, per_path
                    FROM (
                        SELECT {{ part('sources', 'later.hop') }} AS source,
                            {{ part('targets', 'later.hop') }} AS target
                    ) AS step
                    JOIN (
                        SELECT unnest(later.ids) AS target, unnest(later.per_path) AS per_path
                    ) AS onward USING (target)
                ) AS offered
                GROUP BY id
            ) AS pulling
        ) AS level
        WHERE later.hop > 0
    )
    SELECT hop, ids, dependencies, most_paths FROM levels WHERE hop <= last_hop
) AS level
{{ FENCE }};

-- name: searches (for each worker)
SELECT level.*
FROM {{ starts }} AS start
CROSS JOIN LATERAL {{ back }} AS level
WHERE place BETWEEN {{ first }} AND {{ last }} AND {{ dealt_to(worker, 'place') }};

-- name: extent
-- How many nodes the searches reached, and whether one stopped at `most_hops` or at `most` paths.
SELECT sum(cardinality(ids)), max(hop), max(most_paths) FROM {{ levels }};

-- name: scores (for each worker)
-- The `factor` is that of ../betweenness.sql, and `scaled` stands for its linear scaling.
SELECT id, sum(factor * dependency) AS score
FROM (
    SELECT unnest(ids) AS id, unnest(dependencies) AS dependency,
        {% if scaled %}hop{% elif directed %}1{% else %}{{ 0.5 }}{% endif %} AS factor
    FROM {{ levels }}
    WHERE hop > 0 AND {{ dealt_to(worker, 'hop') }}
) AS nodes
WHERE dependency > 0
GROUP BY id;
