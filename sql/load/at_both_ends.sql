-- The least label that is both a source and a target, in the first `limit` lines or in all.
WITH ends AS (
    SELECT source, target FROM {{ lines }} AS lines {% if limit %}LIMIT {{ limit }}{% endif %}
)

SELECT min(CAST(source AS {{ TEXT }}) {{ BY_CODE_POINT }})
FROM ends
WHERE source IN (SELECT target FROM ends)
