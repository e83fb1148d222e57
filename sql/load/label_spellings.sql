-- How many labels have a capital letter, how many a small one, and how many are padded.
SELECT
    count(*) FILTER (WHERE node <> lower(node)),
    count(*) FILTER (WHERE node <> upper(node)),
    count(*) FILTER (WHERE node LIKE '0%' OR node LIKE ' %' OR node LIKE '% ')
FROM {{ nodes }}
