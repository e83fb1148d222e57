-- How many lines have an end that a 64-bit integer cannot hold.
SELECT count(*)
FROM {{ lines }} AS lines
WHERE {% call(end) each(ends, ' OR ') %}
    ({{ end | name }} IS NOT NULL AND NOT {{ is_whole(end | name) }})
    {% endcall %}
