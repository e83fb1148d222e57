-- One label that is both a source and a target, among the first `limit` lines or among all.
WITH ends AS (
    SELECT source, target FROM {{ lines }} AS lines {% if limit %}LIMIT {{ limit }}{% endif %}
)

SELECT min(CAST(source AS {{ TEXT }}) {{ BY_CODE_POINT }})
FROM (SELECT source FROM ends INTERSECT SELECT target FROM ends) AS shared
