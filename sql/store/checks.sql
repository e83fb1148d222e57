-- Signs that an input has two sides, was misread, or is too large.

-- name: at_both_ends
-- The least label that is both a source and a target, in the first `limit` lines or in all.
WITH ends AS (
    SELECT source, target FROM {{ lines }} AS lines {% if limit %}LIMIT {{ limit }}{% endif %}
)

SELECT min(CAST(source AS {{ TEXT }}) {{ BY_CODE_POINT }})
FROM ends
WHERE source IN (SELECT target FROM ends);

-- name: ranges_apart
-- Whether all sources sort before all targets, or after them.
SELECT max(source) < min(target) OR max(target) < min(source) FROM {{ lines }} AS lines;

-- name: overflowing_node
-- A node whose weights add up to more than a double holds. They are scaled down to be added, and
-- the light ones are left out, since no number of those would matter.
WITH heavy AS (
    SELECT source, target, abs(weight) / {{ largest }} AS share
    FROM {{ lines }} AS lines
    WHERE abs(weight) > {{ largest / 1e30 }}
)

SELECT CAST(node AS {{ TEXT }})
FROM (
    SELECT source AS node, share FROM heavy
    UNION ALL
    SELECT target, share FROM heavy WHERE source <> target
) AS ends
GROUP BY node
HAVING sum(share) > 1
ORDER BY 1
LIMIT 1;

-- name: label_count
SELECT count(*) FROM {{ labels }} AS labels;

-- name: linked_nodes
SELECT count(*)
FROM (SELECT low FROM {{ pairs }} UNION SELECT high FROM {{ pairs }}) AS linked;

-- name: some_labels
-- Labels from all over their order, and any that reads as a missing value.
SELECT label
FROM (SELECT id, CAST(node AS {{ TEXT }}) AS label FROM {{ nodes }}) AS labels
WHERE id % {{ every }} = 0
    OR (length(label) <= 6 AND lower(label) IN ({{ listed(null_words) }}));

-- name: label_spellings
-- How many labels have a capital letter, how many a small one, and how many are padded.
SELECT
    count(*) FILTER (WHERE node <> lower(node)),
    count(*) FILTER (WHERE node <> upper(node)),
    count(*) FILTER (WHERE node LIKE '0%' OR node LIKE ' %' OR node LIKE '% ')
FROM {{ nodes }};

-- name: similar_labels
-- Labels that differ only in case, or in spaces or zeros that pad them: how many such groups there
-- are, and two labels of the first.
{% set plain %}trim(LEADING '0' FROM lower(trim(node))){% endset %}
WITH shared AS (SELECT {{ plain }} AS plain FROM {{ nodes }} GROUP BY 1 HAVING count(*) > 1)

SELECT count(*) OVER (), min(node {{ BY_CODE_POINT }}), max(node {{ BY_CODE_POINT }})
FROM {{ nodes }}
JOIN shared ON plain = {{ plain }}
WHERE plain <> ''
GROUP BY plain
ORDER BY 2
LIMIT 1;

-- name: unfit_id
-- A text that is not how an id of this `type`, bigint or uuid, is written.
SELECT 1
FROM {{ ids }} AS ids
WHERE NOT (
    {% if type == 'uuid' %}{{ matches('node', '[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}') }}
    {% else %}
    {{ matches('node', '0|-?[1-9][0-9]{0,18}') }} AND (
        length(replace(node, '-', '')) < 19
        OR replace(node, '-', '') {{ BY_CODE_POINT }} <= '9223372036854775807'
    )
    {% endif %}
)
LIMIT 1;
