-- Labels from all over their order, and any that reads as a missing value.
SELECT label
FROM (SELECT id, CAST(node AS {{ TEXT }}) AS label FROM {{ nodes }}) AS labels
WHERE id % {{ every }} = 0
    OR (length(label) <= 6 AND lower(label) IN ({{ listed(null_words) }}))
