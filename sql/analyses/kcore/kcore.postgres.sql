-- PostgreSQL's overrides of kcore.sql.

-- name: lower
-- One round: the nodes whose neighbours' h-index is now below their own value.
{% from "macros/packed" import packed %}
{% macro core_of(id) -%}
{% if sparse %}(SELECT core FROM {{ state }} AS other WHERE other.id = {{ id | code }})
{% else %}{{ packed(state, 'core', id, nodes) }}{% endif %}
{%- endmacro %}
WITH candidates AS (
    {% if everyone %}
    SELECT id FROM {{ state }} WHERE core > 1 AND {{ in_part('id') }}
    {% else %}
    -- A neighbour has dropped past them.
    SELECT DISTINCT target AS id
    FROM (
        SELECT was, core, unnest(targets) AS target
        FROM {{ changed }} AS sender
        JOIN {{ entries }} AS lists ON lists.source = sender.id
    ) AS told
    WHERE {{ in_part('target') }} AND int4range(core, was, '(]') @> {{ core_of('target') }}
    {% endif %}
)

SELECT id, core, was
FROM (
    SELECT
        id,
        core AS was,
        -- With the neighbours' values falling, h is the last place whose value is at least h.
        (
            SELECT CAST(count(*) AS integer)
            FROM (
                SELECT generate_series(1, own.core) AS place, unnest(ARRAY(
                    SELECT {{ core_of('target') }}
                    FROM (SELECT unnest(targets) AS target) AS links
                    ORDER BY 1 DESC
                )) AS level
            ) AS ranked
            WHERE level >= place
        ) AS core
    FROM candidates
    JOIN {{ state }} AS own USING (id)
    JOIN {{ entries }} AS lists ON lists.source = candidates.id
    WHERE {{ in_part('own.id') }} AND {{ in_part('lists.source') }}
    OFFSET 0
) AS recounted
WHERE core < was;
