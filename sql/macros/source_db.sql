{# A database that is only read may be of any kind, so only standard SQL is written for it. #}

{% set DOUBLE = 'double precision' | code %}
