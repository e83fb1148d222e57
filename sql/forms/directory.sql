-- What a look at one region needs to know of a node. Each row also has the whole graph's volume.
WITH strengths AS (
    SELECT
        source AS id,
        count(*) AS links,
        {{ as_double('sum(weight)' if matrix.weighted else 'count(*)') }} AS strength
    FROM {{ matrix.entries }} AS entries
    GROUP BY source
)

SELECT
    id,
    node,
    {{ spelled('node', label) }} AS label,
    coalesce(links, 0) AS links,
    coalesce(strength, 0) AS strength,
    (SELECT coalesce(sum(strength), 0) FROM strengths) AS volume
FROM {{ nodes }} AS nodes
LEFT JOIN strengths USING (id)
WHERE {{ in_part('id') }}
