SET enable_progress_bar = FALSE;
{% if megabytes %}SET memory_limit = '{{ megabytes }}MiB';{% endif %}
{% if threads %}SET threads = {{ threads }};{% endif %}
-- Up to a million node ids, a sum for each is an array, and needs no hashing.
SET perfect_ht_threshold = 20;
