-- name: least
-- One round of the min-plus product: the nodes that are sent less than they have.
-- An edge adds its `weight`, `one`, or `nothing`.
{% from "macros/product" import product %}
SELECT id, received.value
FROM {% call product(entries, changed) %}
    min(sender.value + {{ {'weight': 'edge.weight', 'one': 1, 'nothing': 0}[step] | code }})
        AS value
{% endcall %} AS received
JOIN {{ state }} AS own USING (id)
WHERE (own.value IS NULL OR received.value < own.value) AND {{ in_part('own.id') }};
