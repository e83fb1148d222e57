-- name: fragile
-- The nodes with no neighbour to spare: if one at their own value drops, so do they.
SELECT own.id, own.core, count(*) FILTER (WHERE other.core >= own.core) < own.core AS falling
FROM {{ state }} AS own
JOIN {{ entries }} AS edge ON edge.source = own.id
JOIN {{ state }} AS other ON other.id = edge.target
WHERE own.core > 1 AND {{ in_part('own.id') }}
GROUP BY own.id, own.core
HAVING count(*) FILTER (WHERE other.core >= own.core) <= own.core;

-- name: chain_links
SELECT source, target
FROM {{ links }} AS links
JOIN {{ fragile }} AS one ON one.id = links.source
JOIN {{ fragile }} AS other ON other.id = links.target
WHERE one.core = other.core AND {{ in_part('links.source') }};

-- name: falling
-- One falling node brings down its whole chain.
SELECT id, core - 1 AS core
FROM {{ fragile }} AS fragile
JOIN {{ chains }} AS chains USING (id)
WHERE {{ in_part('id') }} AND component IN (
    SELECT component
    FROM {{ fragile }} AS fragile
    JOIN {{ chains }} AS chains USING (id)
    WHERE falling
);
