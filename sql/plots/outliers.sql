-- The top of one kind. Nodes at the same place, such as a clique's members, share one label.
SELECT
    {{ x | name }},
    {{ y | name }},
    min(({{ spelled('node', label) }}) {{ BY_CODE_POINT }}),
    count(*)
FROM {{ egonets }}
WHERE kind = {{ kind }}
GROUP BY {{ x | name }}, {{ y | name }}
ORDER BY max(score) DESC, 1, 2
LIMIT {{ limit }}
