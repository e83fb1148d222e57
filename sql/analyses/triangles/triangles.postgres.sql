-- PostgreSQL's overrides of triangles.sql. Here `oriented` has a sorted array for each source.

-- name: triangles (partition by oriented.source)
-- A path a -> b -> c, closed if a binary search finds c among a's own targets. Unlike a third
-- join, that needs no table of all links in memory, and never spills the paths to disk.
-- Appending nothing unpacks a stored array once, and not for each search.
SELECT
    {% if weighted %}ab, own_weights[width_bucket(c, own_targets)] AS ac, bc,{% endif %}
    a, b, c
FROM (
    SELECT
        {% if weighted %}ab, own_weights, unnest(next.weights) AS bc,{% endif %}
        a, b, own_targets, unnest(next.targets) AS c
    FROM (
        SELECT {% if weighted %}unnest(own_weights) AS ab,{% endif %} unnest(own_targets) AS b, *
        FROM (
            SELECT
                {% if weighted %}weights || '{}'::float8[] AS own_weights,{% endif %}
                source AS a,
                targets || '{}'::int[] AS own_targets
            FROM {{ oriented }}
            WHERE neighbors > 1
            OFFSET 0
        ) AS own
    ) AS links
    JOIN {{ onward }} AS next ON next.source = links.b
) AS paths
WHERE own_targets[width_bucket(c, own_targets)] = c;
