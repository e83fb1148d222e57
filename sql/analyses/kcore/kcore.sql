-- name: start
SELECT id, neighbors AS core FROM {{ neighbors }} WHERE {{ in_part('id') }};

-- name: lower
-- One round: the nodes whose neighbours' h-index is now below their own value.
WITH candidates AS (
    {% if everyone %}
    SELECT id, core FROM {{ state }} WHERE core > 1 AND {{ in_part('id') }}
    {% else %}
    -- A neighbour has dropped past them.
    SELECT DISTINCT own.id, own.core
    FROM {{ changed }} AS sender
    JOIN {{ entries }} AS edge ON edge.source = sender.id
    JOIN {{ state }} AS own ON own.id = edge.target
    WHERE sender.was >= own.core AND own.core > sender.core
        AND {{ in_part('edge.target') }} AND {{ in_part('own.id') }}
    {% endif %}
),

levels AS (
    SELECT own.id, was, least(other.core, was) AS level, count(*) AS at_level
    FROM (
        SELECT id, core AS was, target
        FROM candidates
        JOIN {{ entries }} AS edge ON edge.source = candidates.id
        WHERE {{ in_part('edge.source') }}
        {{ FENCE }}
    ) AS own
    JOIN {{ state }} AS other ON other.id = own.target
    GROUP BY 1, 2, 3
)

SELECT id, CAST(max(least(level, at_or_above)) AS integer) AS core, was
FROM (
    SELECT *, sum(CAST(at_level AS integer)) OVER (
        PARTITION BY id, was ORDER BY level DESC ROWS UNBOUNDED PRECEDING
    ) AS at_or_above
    FROM levels
) AS running
GROUP BY id, was
HAVING max(least(level, at_or_above)) < was;

-- name: inside
SELECT id FROM {{ cores }} WHERE core >= {{ k }} AND {{ in_part('id') }};

-- name: links_inside
SELECT source, target
FROM {{ links }} AS links
JOIN {{ inside }} AS one ON one.id = links.source
JOIN {{ inside }} AS other ON other.id = links.target
WHERE {{ in_part('links.source') }};

-- name: result
SELECT id, core, component
FROM {{ cores }} AS cores
LEFT JOIN {{ members }} AS members USING (id);

-- name: deepest
SELECT max(core) FROM {{ cores }};
