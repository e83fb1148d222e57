-- PostgreSQL's overrides of kcore.sql. Here `edges` has one array of targets for each source, and
-- a neighbour's estimate is looked up: by index if the round is `sparse`, and else in an array.
{% from "macros/packed" import packed %}
{% macro core_of(id) -%}
{% if sparse %}(SELECT core FROM {{ state }} AS other WHERE other.id = {{ id | code }})
{% else %}{{ packed(state, 'core', id, state.rows) }}{% endif %}
{%- endmacro %}

-- name: affected_candidates (partition by hand)
SELECT DISTINCT target AS id
FROM (
    SELECT old_core, core, unnest(targets) AS target
    FROM {{ changed }} AS sender
    JOIN {{ edges }} AS lists ON lists.source = sender.id
) AS told
WHERE {{ in_partition('target') }} AND int4range(core, old_core, '(]') @> {{ core_of('target') }};

-- name: lower (partition by id, candidates.*, edges.source)
SELECT id, core, old_core
FROM (
    SELECT
        id,
        own.core AS old_core,
        -- With the neighbours' estimates falling, h is the last place whose estimate is at least h.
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
    FROM {{ candidates }} AS candidates
    JOIN {{ state }} AS own USING (id)
    JOIN {{ edges }} AS lists ON lists.source = candidates.id
    WHERE {{ in_partition('own.id') }}
    OFFSET 0
) AS recounted
WHERE core < old_core;
