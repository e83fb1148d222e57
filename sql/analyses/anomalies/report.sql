-- What the report needs of the results of anomalies.

-- name: egonets
SELECT {{ x | name }} AS x, {{ y | name }} AS y
FROM {{ egonets }};

-- name: outliers
-- The top of one kind. Nodes at the same place, such as a clique's members, share one label.
SELECT
    {{ x | name }},
    {{ y | name }},
    min(({{ spelled('node', label) }}) {{ BY_CODE_POINT }}),
    count(*)
FROM {{ egonets }} AS egonets
{% if surprises %}JOIN {{ surprises }} AS surprises USING (node){% endif %}
WHERE kind = {{ kind }}
GROUP BY {{ x | name }}, {{ y | name }}
ORDER BY max({{ ranking }}) DESC, 1, 2
LIMIT {{ limit }};

-- name: flagged
SELECT
    id, nodes.node, kind, neighbors, edges, weight, score, surprise,
    {{ ('eigenvalue' if eigenvalue else 'NULL') | code }}
FROM (
    SELECT * {% if not surprises %}, {{ as_double('NULL') }} AS surprise{% endif %}
    FROM {{ egonets }} AS egonets
    {% if surprises %}JOIN {{ surprises }} AS surprises USING (node){% endif %}
    WHERE kind = {{ kind }}
    ORDER BY {{ ranking }} DESC, node
    LIMIT {{ limit }}
) AS flagged
JOIN {{ nodes }} AS nodes ON nodes.node = flagged.node
ORDER BY {{ ranking }} DESC, id;

-- name: egonet
WITH ring AS (
    SELECT CASE WHEN source = {{ centre }} THEN target ELSE source END AS id
    FROM {{ links }} AS links
    WHERE {{ centre }} IN (source, target)
    UNION ALL
    SELECT {{ centre }}
)

SELECT source, target, weight
FROM {{ links }} AS links
JOIN ring AS one ON one.id = links.source
JOIN ring AS other ON other.id = links.target;

-- name: ring
-- The centre's neighbours. `shared` is the weight that lies in both their egonet and the centre's,
-- but for links between two other neighbours.
WITH ends AS (
    SELECT source AS id, target AS other, weight FROM {{ egonet }}
    UNION ALL
    SELECT target, source, weight FROM {{ egonet }}
),

ring AS (
    SELECT
        ends.id,
        count(*) AS links,
        max(ends.weight) AS heaviest,
        sum(ends.weight + coalesce(spoke.weight, 0)) AS shared
    FROM ends
    LEFT JOIN ends AS spoke ON spoke.id = ends.other AND spoke.other = {{ centre }}
    WHERE ends.id <> {{ centre }}
    GROUP BY ends.id
)

SELECT id, node, links, heaviest, shared
FROM ring
JOIN {{ nodes }} AS nodes USING (id)
-- Ties are scrambled, since ids follow the labels, and the first few would be no fair sample.
ORDER BY
    {% if by %}{{ by | name }} DESC, {% endif %}
    mod(mod(CAST(id AS bigint), 2147483647) * 1327217885, 2147483647),
    id
LIMIT {{ limit }};

-- name: count_among
SELECT count(*)
FROM {{ egonet }}
WHERE source IN ({{ listed(ids) }}) AND target IN ({{ listed(ids) }});

-- name: beside_link
-- Those of some nodes that are linked to both ends of a link, and so have it in their egonets.
SELECT target
FROM {{ entries }} AS entries
WHERE source IN ({{ listed(ends) }}) AND target IN ({{ listed(ids) }})
GROUP BY target
HAVING count(*) = 2;

-- name: members
-- The first members at each place of the most surprising patterns of a kind.
WITH chosen AS (
    SELECT DISTINCT pattern FROM {{ patterns }} WHERE kind = {{ kind }}
    ORDER BY pattern
    LIMIT {{ most_patterns }}
)

SELECT pattern, id, node, role, place, peers, observed, expected, surprise
FROM (
    SELECT pattern, id, nodes.node, role, place, observed, expected, surprise,
        count(*) OVER (PARTITION BY pattern, place) AS peers,
        row_number() OVER (PARTITION BY pattern, place ORDER BY id) AS turn
    FROM {{ patterns }} AS patterns
    JOIN chosen USING (pattern)
    JOIN {{ nodes }} AS nodes ON nodes.node = patterns.node
) AS members
WHERE turn <= {{ most_peers }}
ORDER BY pattern, place, id;

-- name: partners
SELECT id AS partner
FROM {{ patterns }} AS patterns
JOIN {{ nodes }} AS nodes ON nodes.node = patterns.node
WHERE pattern = {{ pattern }} AND place = 2;

-- name: edges_at
-- The edges at a node: those of which it is the source, or the target, or else all.
SELECT CASE WHEN source = {{ id }} THEN target ELSE source END AS partner, weight, length, time
FROM {{ edges }}
WHERE source <> target
    AND {{ id }} IN ({% if role in ('source', 'target') %}{{ role | name }}
        {% else %}source, target{% endif %});

-- name: window
-- The first and last time of a burst, and all partners that its node gained at any time.
SELECT min(CASE WHEN inside.partner IS NOT NULL THEN time END),
    max(CASE WHEN inside.partner IS NOT NULL THEN time END), count(time)
FROM {{ edges }} AS edges
LEFT JOIN {{ partners }} AS inside ON inside.partner = edges.partner;

-- name: time_span
SELECT min(time), max(time) FROM {{ edges }};

-- name: bars
SELECT CAST(least(floor((time - {{ first }}) / {{ width }}), {{ bars - 1 }}) AS integer), count(*)
FROM {{ edges }} AS edges
WHERE time IS NOT NULL
GROUP BY 1;

-- name: light_amounts
SELECT min(amount), max(amount)
FROM (
    SELECT min({{ amount }}) AS amount
    FROM {{ edges }} AS edges
    JOIN {{ partners }} AS partners USING (partner)
    GROUP BY partner
) AS lightest;
