-- Each node's flags and findings, as columns of the wide table.

-- name: no_flags
SELECT node, CAST(NULL AS {{ TEXT }}) AS kind, {{ 0.0 }} AS surprise FROM {{ nodes }} WHERE FALSE;

-- name: kinds
SELECT DISTINCT kind FROM {{ flags }} AS flags;

-- name: of_nodes
-- A finding that was merged counts as the one that stands for it. The engines share no aggregate
-- that joins texts in order, but the `kinds` are few.
WITH flagged AS (
    SELECT node, max(surprise) AS flag_surprise,
        concat_ws({{ ', ' }}, CAST(NULL AS {{ TEXT }})
            {% for kind in kinds %}, max(CASE WHEN kind = {{ kind }} THEN kind END){% endfor %}
        ) AS flags
    FROM {{ flags }} AS flags
    GROUP BY node
),

subjects AS (
    SELECT node, count(DISTINCT coalesce(merged_into, finding)) AS findings,
        min(coalesce(merged_into, finding)) AS finding
    FROM {{ finding_nodes }} AS finding_nodes
    JOIN {{ findings }} AS findings USING (finding)
    WHERE odd AND is_subject
    GROUP BY node
)

SELECT node, flagged.flags, flag_surprise, subjects.findings, subjects.finding,
    best.kind AS finding_kind, best.surprise AS finding_surprise
FROM flagged
FULL JOIN subjects USING (node)
LEFT JOIN {{ findings }} AS best ON best.finding = subjects.finding;
