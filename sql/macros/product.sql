{#
    The product as a join. Each row of `senders` goes along its node's edges, and the body
    combines what arrives at each target: combine_all(combine2(edge, sender)), as a select list.
#}
{% macro product(entries, senders) -%}
(
    SELECT edge.target AS id, {{ caller() }}
    FROM {{ entries }} AS edge
    JOIN {{ senders }} AS sender ON sender.id = edge.source
    WHERE {{ in_part('edge.target') }}
    GROUP BY edge.target
)
{%- endmacro %}
