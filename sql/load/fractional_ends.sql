-- How many lines have an end that a 64-bit integer cannot hold. NaN is above every number.
SELECT count(*)
FROM {{ lines }} AS lines
WHERE {% call(end) each(ends, ' OR ') %}
    CASE
        WHEN {{ as_double(end | name) }} BETWEEN {{ -9e18 }} AND {{ 9e18 }}
            THEN {{ end | name }} <> floor({{ end | name }})
        ELSE {{ end | name }} IS NOT NULL
    END
    {% endcall %}
