-- The history of the cases: how large each is in the present findings, and the stored tables.

-- name: sizes
-- A case is an odd finding with those that were merged into it, and goes by its rank. Two findings
-- of one case may share a node or an event.
WITH cases AS (
    SELECT finding, coalesce(merged_into, finding) AS standing FROM {{ findings }} WHERE odd
),

members AS (
    SELECT standing, count(DISTINCT CASE WHEN is_subject THEN node END) AS members
    FROM cases
    LEFT JOIN {{ nodes }} AS nodes USING (finding)
    GROUP BY standing
)

{% if events %}
SELECT standing, members, count(event),
    coalesce(sum(CASE WHEN {{ is_money('abs(amount)') }} THEN abs(amount) END), 0)
FROM members
LEFT JOIN (
    SELECT DISTINCT standing, event, amount, time
    FROM {{ events }} AS events
    JOIN cases USING (finding)
) AS evidence USING (standing)
GROUP BY standing, members
{% else %}
SELECT standing, members, 0, 0 FROM members
{% endif %};

-- name: cases
SELECT id, status, kind, analysis, {{ unless_missing('surprise') }} AS surprise, first_seen,
    last_seen, nodes, text, nullif(remark, {{ '' }}) AS remark, evidence
FROM {{ cases }};

-- name: stored
SELECT {% call(column) each(columns) %}{{ column | name }}{% endcall %} FROM {{ table }};
