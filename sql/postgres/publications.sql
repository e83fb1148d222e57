-- The publications that take every new table, and whether gm has stored a table here before.
SELECT pubname, EXISTS (SELECT 1 FROM pg_constraint WHERE conname = 'made_by_graphminer')
FROM pg_publication
WHERE puballtables
ORDER BY 1
