-- Rings: cycles of heavy edges whose weights are alike. cycles/cycles.sql finds the cycles.
--
-- A ring's surprise is from how many cycles of its length the heavy edges would form by chance, and
-- how seldom all weights of one would fall in so narrow and so high a band of their ranks.
--
--     heavy ← between_ordinary(heaviest(top));  cycles of each length;  branching
--     rings ← surprising(cycles);  members

-- name: top
-- A `standard` weight is one that too many edges share.
SELECT source, target, weight
FROM {{ edges }}
WHERE source <> target {% if standard %}AND weight NOT IN ({{ listed(standard) }}){% endif %}
ORDER BY weight DESC
LIMIT {{ count + 1 }};

-- name: least
SELECT min(weight) FROM {{ top }};

-- name: heaviest
-- Edges that tie with the first one left out are left out too.
SELECT source, target, weight AS lightest, weight AS heaviest, heavier, as_heavy
FROM (
    SELECT
        *,
        rank() OVER (ORDER BY weight DESC) - 1 AS heavier,
        count(*) OVER (ORDER BY weight DESC) AS as_heavy
    FROM {{ top }}
) AS ranked
WHERE as_heavy <= {{ count }};

-- name: between_ordinary
-- A node with many heavy edges both in and out moves large sums as a habit, and is left out.
WITH habitual AS (
    SELECT id
    FROM (SELECT target AS id FROM {{ heavy }}
        GROUP BY target HAVING count(*) > {{ most }}) AS heads
    JOIN (SELECT source AS id FROM {{ heavy }}
        GROUP BY source HAVING count(*) > {{ most }}) AS tails
        USING (id)
)

SELECT * FROM {{ heavy }}
WHERE source NOT IN (SELECT id FROM habitual) AND target NOT IN (SELECT id FROM habitual);

-- name: first
SELECT * FROM {{ cycles }} AS cycles LIMIT {{ limit }};

-- name: branching
-- The number of paths of two edges.
SELECT coalesce(sum({{ as_double('arriving') }} * leaving), 0)
FROM (SELECT target AS id, count(*) AS arriving FROM {{ arcs }} GROUP BY target) AS heads
JOIN (SELECT source AS id, count(*) AS leaving FROM {{ arcs }} GROUP BY source) AS tails USING (id);

-- name: nodes_on_cycles
SELECT count(DISTINCT id)
FROM (
    {% call(table) each(cycles, ' UNION ALL ') %}
    {% call(node) each(cycles[table], ' UNION ALL ') %}
    SELECT {{ node }} AS id FROM {{ table }}
    {% endcall %}
    {% endcall %}
) AS members;

-- name: triangles
SELECT sum({{ as_double('edges - neighbors') }}) / 3 FROM {{ egonets }};

-- name: surprising
-- `by_chance` is the logarithm of the expected number of heavy cycles of this length.
{% set length = nodes | length %}
WITH ranks AS (SELECT DISTINCT lightest AS weight, heavier, as_heavy FROM {{ heavy }})

SELECT row_number() OVER (ORDER BY {{ listed(nodes) }}) * 100 + {{ length }} AS pattern, judged.*
FROM (
    SELECT
        cycles.*,
        -(
            {{ by_chance }} + ln({{ as_double(length) }})
            + ln(low.as_heavy / {{ count }})
            + {{ length - 1 }} * ln((low.as_heavy - high.heavier) / {{ count }})
        ) / ln({{ 10.0 }}) AS surprise
    FROM {{ cycles }} AS cycles
    JOIN ranks AS low ON low.weight = cycles.lightest
    JOIN ranks AS high ON high.weight = cycles.heaviest
    WHERE cycles.lightest / {{ over_usual }} >= {{ usual }}
) AS judged
WHERE surprise >= {{ least_surprise }};

-- name: members
{% call(at) each(range(nodes | length), ' UNION ALL ') %}
SELECT pattern, {{ nodes[at] }} AS id, {{ 'member' }} AS role, {{ at + 1 }} AS place,
    lightest AS observed, {{ usual }} AS expected, surprise
FROM {{ rings }}
{% endcall %};
