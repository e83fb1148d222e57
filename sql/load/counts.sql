-- Lines, distinct arcs, self-loops, the pairs that keep the list from being mirrored, and the arcs
-- that weigh 0.
SELECT
    sum(up_lines + down_lines),
    count(*) FILTER (WHERE low < high AND up_lines > 0) + count(*) FILTER (WHERE down_lines > 0),
    count(*) FILTER (WHERE low = high),
    count(*) FILTER (
        WHERE low < high AND (
            up_lines = 0 OR down_lines = 0
            {% if 'length' in measures %}OR up_length <> down_length{% endif %}
            {% if 'weight' in measures %}
            -- Repeats that were added in another order may differ by rounding.
            OR {{ ratio(
                'abs(up_weight - down_weight)', 'greatest(abs(up_weight), abs(down_weight))'
            ) }} > 1e-12
            {% elif by_weight %}
            OR up_lines <> down_lines
            {% endif %}
        )
    ),
    {% if 'weight' in measures %}
    count(*) FILTER (WHERE up_weight = 0) + count(*) FILTER (WHERE down_weight = 0)
    {% else %}0{% endif %}
FROM {{ pairs }}
