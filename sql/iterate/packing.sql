-- Vectors that are packed into arrays, on PostgreSQL. Finding an entry by its subscript costs a
-- quarter of finding a row in a hash table, and writing one a twentieth of writing a row.
{% from "macros/packed" import array_of, store %}

-- name: no_vectors
-- A table for packed vectors. Each row holds one partition of one vector, from the id `first`.
SELECT 0 AS vector, 0 AS first, CAST('{}' AS double precision[]) AS entries WHERE FALSE;

-- name: pack (partition by hand)
-- Unless `rows` are `complete`, a node with no row gets 0.
{{ store(into, partition) }}
FROM (SELECT ARRAY(
    SELECT CAST(coalesce(given.value, 0) AS double precision) {{ FLUSH }}
    FROM (SELECT * FROM {{ rows }} AS given WHERE {{ in_partition('id') }}) AS given
    {% if not complete %}
    RIGHT JOIN (SELECT generate_series({{ partition.first }}, {{ partition.last }}) AS id) AS nodes
        USING (id)
    {% endif %}
    ORDER BY id
) AS entries OFFSET 0) AS packed;

-- name: splice (partition by hand)
-- A vector with some entries changed: each change, after the entries since the one before it.
{{ store(into, partition) }}
FROM (SELECT trim_array(ARRAY(
    SELECT unnest({{ array_of(vector, partition) }}[previous + 1 : id - 1] || value)
    FROM (
        SELECT id, value, lag(id, 1, {{ partition.first - 1 }}) OVER (ORDER BY id) AS previous
        FROM (
            SELECT id, CAST({{ column | name }} AS double precision) AS value
            FROM {{ changes }}
            WHERE {{ in_partition('id') }}
            UNION ALL
            SELECT {{ partition.last + 1 }}, 0
        ) AS changes
        ORDER BY id
    ) AS in_order
), 1) AS entries OFFSET 0) AS spliced;

-- name: pack_lists
-- All adjacency lists end to end, and where each node's ends.
SELECT
    ARRAY(
        SELECT unnest(targets) FROM (SELECT targets FROM {{ lists }} ORDER BY source) AS lists
    ) AS targets,
    CAST('[0:0]={0}' AS integer[]) || ARRAY(
        SELECT CAST(sum(neighbors) OVER (ORDER BY source) AS integer) FROM {{ lists }}
        ORDER BY source
    ) AS ends;

-- name: unpack
-- Vectors side by side, as rows.
SELECT generate_series(1, {{ nodes }}) AS id
    {% for name, vector in vectors.items() %}
    , unnest({{ array_of(vector) }}[1:]) AS {{ name | name }}
    {% endfor %};
