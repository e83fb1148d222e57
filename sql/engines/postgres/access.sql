-- Who can read a table, and where it is replicated to. gm changes neither unasked.

-- name: publications
-- The publications that would take a new table in a schema, or new columns of `table`. One of all
-- tables counts as allowed once gm has made a table in it, which then has the later oid.
SELECT pubname, 'FOR ALL TABLES', EXISTS (
    SELECT 1 FROM pg_constraint
    WHERE conname = 'made_by_graphminer' AND oid > pg_publication.oid
        AND NOT convalidated -- unlike a copy by LIKE
)
FROM pg_publication
WHERE puballtables
{% if by_schema %}
UNION ALL
SELECT pubname, 'FOR TABLES IN SCHEMA ' || quote_ident(nspname), FALSE
FROM pg_publication
JOIN pg_publication_namespace ON pnpubid = pg_publication.oid
JOIN pg_namespace ON pg_namespace.oid = pnnspid
WHERE nspname = {{ schema }}
{% endif %}
{% if table %}
UNION ALL
SELECT pubname, 'FOR TABLE ' || quote_ident(relname), FALSE
FROM pg_publication
JOIN pg_publication_rel ON prpubid = pg_publication.oid
JOIN pg_class ON pg_class.oid = prrelid
JOIN pg_namespace ON pg_namespace.oid = relnamespace
WHERE nspname = {{ schema }} AND relname = {{ table }}
{% endif %}
ORDER BY 3, 1;

-- name: readers
-- The roles besides its owner that have a grant to read a table, and can reach its schema.
SELECT DISTINCT coalesce(rolname, 'PUBLIC')
FROM pg_class
CROSS JOIN aclexplode(relacl) AS granted
LEFT JOIN pg_roles ON pg_roles.oid = grantee
WHERE pg_class.oid = to_regclass({{ table }})
    AND privilege_type = 'SELECT'
    AND grantee <> relowner
    AND has_schema_privilege(coalesce(rolname, 'public'), relnamespace, 'USAGE')
ORDER BY 1;
