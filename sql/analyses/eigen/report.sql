-- name: vector_pair
SELECT {{ flushed(x | name) }} AS x, {{ flushed(y | name) }} AS y
FROM {{ vectors }};

-- name: vector_overlaps
-- Eigenvectors are orthogonal, so only their entries' magnitudes can be correlated.
SELECT {% call(pair) each(pairs) %}
    sum(abs({{ flushed(pair[0] | name) }} * {{ flushed(pair[1] | name) }}))
{% endcall %}
FROM {{ vectors }};

-- name: spokes
SELECT spokes.spoke{% for column in names %}, {{ flushed(column | name) }}{% endfor %}
FROM {{ spokes }} AS spokes
JOIN {{ vectors }} AS vectors ON vectors.node = spokes.node
ORDER BY spokes.spoke, spokes.score DESC;

-- name: listed
SELECT spoke, id, nodes.node, vector, shape, side, links, conductance
FROM {{ spokes }} AS spokes
JOIN {{ nodes }} AS nodes ON nodes.node = spokes.node
ORDER BY spoke, score DESC, id;
