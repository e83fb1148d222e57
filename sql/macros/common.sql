{# Wording that all engines share. Every template can use these. #}

{#
    PostgreSQL raises an error when a product underflows. So factors are flushed to 0 below about
    1e-100, where any three can be multiplied. After an expression, this rounds off what is smaller,
    and changes nothing above 1e-68.
#}
{% set FLUSH = ('+ CAST(1e-84 AS ' ~ DOUBLE ~ ') - CAST(1e-84 AS ' ~ DOUBLE ~ ')') | code %}

{#
    A quotient of any two numbers where |top| <= bottom, flushed likewise. DuckDB may compute a
    branch that is not taken, so no logarithm relies on the guard before it.
#}
{% macro ratio(top, bottom) -%}
CASE
    WHEN {{ top | code }} = 0 THEN 0
    WHEN ln(nullif(abs({{ top | code }}), 0)) - ln(nullif({{ bottom | code }}, 0)) < -230 THEN 0
    ELSE {{ top | code }} / {{ bottom | code }}
END
{%- endmacro %}

{% macro as_double(number) -%}
CAST({{ number | code }} AS {{ DOUBLE }})
{%- endmacro %}

{# A label as text, in its one spelling. `column` has its type. #}
{% macro spelled(label, column) -%}
{% if column.type.text == 'inet' -%}
abbrev({{ label | code }})
{%- elif column.type.text in ('BLOB', 'binary') -%}
{{ '\\x' }} || lower(hex({{ label | code }}))
{%- else -%}
CAST({{ label | code }} AS {{ TEXT }})
{%- endif %}
{%- endmacro %}

{# The same for all ways to write one label of this type: 1.50 is 1.5, and Ann is ann in citext. #}
{% macro label_key(text, column) -%}
{% set text, type = text | code, column.type.text -%}
{% if type.endswith('citext') or type | lower in ('uuid', 'boolean') -%}
lower({{ text }})
{%- elif type == 'character' -%}
rtrim({{ text }})
{%- elif type == 'inet' -%}
regexp_replace({{ text }}, '(?<=[.][0-9]{1,3})/32$|/128$', '')
{%- elif column.kind == 'number' -%}
CASE
    WHEN {{ text }} LIKE '%.%' AND lower({{ text }}) NOT LIKE '%e%'
        THEN trim(TRAILING '.' FROM trim(TRAILING '0' FROM {{ text }}))
    ELSE {{ text }}
END
{%- else -%}
{{ text }}
{%- endif %}
{%- endmacro %}

{# Whether a bigint can hold a number exactly. NaN is above every number. #}
{% macro is_whole(number) -%}
CASE
    WHEN {{ as_double(number) }} BETWEEN {{ -9e18 }} AND {{ 9e18 }}
        THEN {{ number | code }} = floor({{ number | code }})
    ELSE FALSE
END
{%- endmacro %}

{# A quantity as a double. Money is in its currency's unit, and an interval in seconds. #}
{% macro as_quantity(value, column) -%}
{% if column.type.text == 'money' -%}
CAST(CAST({{ value | code }} AS numeric) AS {{ DOUBLE }})
{%- elif (column.type.text | lower).startswith('interval') -%}
{{ interval_seconds(value) }}
{%- else -%}
{{ as_double(value) }}
{%- endif %}
{%- endmacro %}

{# How many of the ascending `bounds` are at most a value, by binary search. #}
{% macro bisect(value, bounds, below=0) -%}
{% set half = bounds | length // 2 -%}
{% if bounds -%}
CASE WHEN {{ value | code }} < {{ bounds[half] }} THEN {{ bisect(value, bounds[:half], below) }}
ELSE {{ bisect(value, bounds[half + 1:], below + half + 1) }} END
{%- else %}{{ below }}{% endif %}
{%- endmacro %}

{# No sum of money is beyond these bounds, and within them no sum or ratio overflows. #}
{% macro is_money(amount) -%}
{{ amount | code }} BETWEEN {{ 1e-100 }} AND {{ 1e100 }}
{%- endmacro %}

{# The sum over the rows of a group `by` whose `period` is neither this row's nor beside it. #}
{% macro in_other_periods(value, by) -%}
CAST(sum({{ value | code }}) OVER (PARTITION BY {{ by | code }}) - sum({{ value | code }}) OVER (
    PARTITION BY {{ by | code }} ORDER BY period RANGE BETWEEN 1 PRECEDING AND 1 FOLLOWING
) AS {{ DOUBLE }})
{%- endmacro %}

{# The log-likelihood ratio of k successes in n, if k is above n * p, and p is at most `max_p`. #}
{% macro binomial_excess(k, n, p, max_p) -%}
{% set k, n, p = k | code, n | code, ('(' ~ p ~ ')') | code -%}
CASE WHEN {{ k }} > {{ n }} * {{ p }} AND {{ p }} <= {{ max_p }} THEN
    {{ k }} * ln({{ k }} / ({{ n }} * {{ p }}))
    + ({{ n }} - {{ k }}) * ln(greatest({{ n }} - {{ k }}, 1) / ({{ n }} * (1 - {{ p }})))
ELSE 0 END
{%- endmacro %}

{# The small term keeps a power of 2 from being rounded down. #}
{% macro floor_log2(number) -%}
CAST(floor(ln({{ as_double(number) }}) / ln({{ 2.0 }}) + 1e-9) AS integer)
{%- endmacro %}

{# The rows of several queries with the same columns, as a subquery. #}
{% macro union_all(queries) -%}
({% call(query) each(queries, ' UNION ALL ') %}{{ query }}{% endcall %})
{%- endmacro %}

{#
    Two aggregates: the greatest `score` of a group as best_score, rounded down to a multiple of
    2^-30, and the `key` of its row as best_key. A score is from 0 to under 2, a key is under 2^32,
    and the greater key wins a tie. One bigint holds both, since PostgreSQL has no such aggregate.
#}
{% macro arg_max(key, score) -%}
{% set packed %}max(CAST(floor(({{ score | code }}) * 1073741824) AS bigint) * 4294967296
    + {{ key | code }}){% endset -%}
{{ packed }} & 4294967295 AS best_key, ({{ packed }} >> 32) / {{ 1073741824.0 }} AS best_score
{%- endmacro %}

{# A random factor from 1 to 1 + `most`, fixed by a whole number and a seed. #}
{% macro jitter(most, number, seed) -%}
(1 + {{ most / 65536 }} * ({{ random_bits(number, seed) }} & 65535))
{%- endmacro %}

{# Picks about one edge in `every`, and the same ones on each engine. #}
{% macro sampled(every) -%}
(CAST(source AS bigint) * 1327217885 + CAST(target AS bigint) * 48271) % 2147483647
    % {{ every }} = 0
{%- endmacro %}

{# Whether a node is this worker's, in a statement that runs `for each worker`. #}
{% macro dealt_to(worker, id) -%}
{% if worker %}{{ id | code }} % {{ worker.out_of }} = {{ worker.number }}{% else %}TRUE{% endif %}
{%- endmacro %}

{# The sum of factor * column^2, given each column's factor by its name. #}
{% macro weighted_squares(factors) -%}
({% call(column) each(factors, ' + ') %}
    {{ factors[column] }} * {{ column | name }} * {{ column | name }}
{% endcall %})
{%- endmacro %}

{# The driver sends a missing number as infinity. #}
{% macro unless_missing(number) -%}
CASE WHEN {{ number | code }} < {{ 1.7e308 }} THEN {{ number | code }} END
{%- endmacro %}

{# A line's time as its event stores it. With `exact_time`, large integers keep every digit. #}
{% macro exact_time(columns, clock) -%}
{% if clock.decimals is not none %}time
{%- elif 'exact_time' in columns %}coalesce(nullif(exact_time, 0), CAST(time AS bigint))
{%- else %}CAST(time AS bigint){% endif %}
{%- endmacro %}

{# An event's time as a whole number of its clock's ticks. #}
{% macro ticks(time, clock) -%}
{% if clock.decimals is none %}{{ time | code }}
{%- else %}CAST(round({{ time | code }} * {{ 10.0 ** clock.decimals }}) AS bigint){% endif %}
{%- endmacro %}

{# Writes the body for each item, with a separator between. #}
{% macro each(items, separator=', ') -%}
{% for item in items -%}
{{ caller(item) }}{{ (separator if not loop.last else '') | code }}
{%- endfor %}
{%- endmacro %}

{# a, b #}
{% macro listed(items) -%}
{% call(item) each(items) %}{{ item }}{% endcall %}
{%- endmacro %}

{# x AS a, y AS b, from the mapping {a: x, b: y} #}
{% macro aliased(values) -%}
{% call(column) each(values) %}{{ values[column] }} AS {{ column }}{% endcall %}
{%- endmacro %}

{# a * 2 AS a, b * 2 AS b, if the operation is '* 2' #}
{% macro each_with(columns, operation) -%}
{% call(column) each(columns) %}{{ column }} {{ operation | code }} AS {{ column }}{% endcall %}
{%- endmacro %}

{# 2 * a + 3 * b, from the mapping {'a': 2, 'b': 3} #}
{% macro weighted_sum(factors) -%}
{% call(term) each(factors, ' + ') %}{{ factors[term] }} * {{ term | name }}{% endcall %}
{%- endmacro %}

{# sum(abs(a * b)), sum(abs(a * c)), from the pairs ('a', 'b') and ('a', 'c') #}
{% macro absolute_dot_products(pairs) -%}
{% call(pair) each(pairs) %}sum(abs({{ pair[0] | name }} * {{ pair[1] | name }})){% endcall %}
{%- endmacro %}

{# Whether none of the columns `these` equals any of `those`. #}
{% macro disjoint(these, those) -%}
TRUE {% for one in these %}{% for other in those %}AND {{ one }} <> {{ other }} {% endfor %}
{% endfor %}
{%- endmacro %}

{# The least of the columns that are above `bound`. #}
{% macro least_above(bound, columns) -%}
least({% call(x) each(columns) %}CASE WHEN {{ x }} > {{ bound }} THEN {{ x }} END{% endcall %})
{%- endmacro %}

{# The columns of a cycle, rotated so that its least node comes first. #}
{% macro from_least(nodes) -%}
{% call(at) each(range(nodes | length)) %}CASE least({{ listed(nodes) }})
    {% for node in nodes %}WHEN {{ node }} THEN {{ (nodes * 2)[loop.index0 + at] }} {% endfor %}
END AS {{ nodes[at] }}{% endcall %}
{%- endmacro %}

{# Picks about one row in `every`, by a hash of the ids in the low 31 bits of some columns. #}
{% macro one_in(every, columns) -%}
{% set mixed %}0{% for id in columns %} + {{ id }} % 2147483648 * {{ loop.index ** 3 * 1009 + 1 }}
{% endfor %}{% endset -%}
{{ random_bits(mixed, 1) }} % {{ every }} = 0
{%- endmacro %}
