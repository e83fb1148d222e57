-- How many nodes, and how many edges, two loads have in common. Sums may differ by rounding.
SELECT
    (
        SELECT count(*)
        FROM {{ nodes }} AS one JOIN {{ stored_nodes }} AS other USING (id)
        WHERE CAST(one.node AS {{ TEXT }}) = CAST(other.node AS {{ TEXT }})
    ),
    (
        SELECT count(*)
        FROM {{ edges }} AS one JOIN {{ stored_edges }} AS other USING (source, target)
        WHERE abs(one.weight - other.weight) * {{ 1e12 }} <= greatest(one.weight, other.weight)
            AND one.length = other.length
            AND one.time IS NOT DISTINCT FROM other.time
    )
