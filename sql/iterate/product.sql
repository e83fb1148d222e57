-- The matrix-vector product, as a join. Each edge carries a message from its source (combine2),
-- and each target merges those that arrive (combine_all). With weight · value and sum, it is the
-- ordinary product. A node that no edge leads to has no row.
--
-- The matrix comes in stripes, each with the slice of the vector that its sources read. That is
-- the block form of GIM-V (Kang, Tsourakakis and Faloutsos, 2009). One stripe may hold it all.

-- name: product (partition by id)
-- `constants` are columns of the vector that are the same in every row, for combine_all to use.
SELECT id, {{ combine_all }} AS received
FROM (
    {% for entries in stripes %}
    {% if not loop.first %}UNION ALL{% endif %}
    SELECT edge.target AS id, {{ combine2 }} AS message
        {% for name in constants %}, sender.{{ name | name }}{% endfor %}
    FROM {{ entries }} AS edge
    JOIN {{ slices[loop.index0] }} AS sender ON sender.id = edge.source
    {% endfor %}
) AS messages
GROUP BY id{% for name in constants %}, {{ name | name }}{% endfor %};
