-- The graph of the largest communities.

-- name: largest
SELECT nodes.id, best_linked, size, conductance
FROM {{ profiles }} AS profiles
JOIN {{ nodes }} AS nodes ON nodes.node = profiles.community
ORDER BY size DESC, nodes.id
LIMIT {{ limit }};

-- name: members
SELECT own.id, named.id AS community
FROM {{ communities }} AS communities
JOIN {{ nodes }} AS own ON own.node = communities.node
JOIN {{ nodes }} AS named ON named.node = communities.community
WHERE named.id IN ({{ listed(ids) }});

-- name: links_between
SELECT least(one.community, other.community), greatest(one.community, other.community), count(*)
FROM {{ links }} AS links
JOIN {{ members }} AS one ON one.id = links.source
JOIN {{ members }} AS other ON other.id = links.target
WHERE one.community <> other.community
GROUP BY 1, 2
ORDER BY 3 DESC, 1, 2;
