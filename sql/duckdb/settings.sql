SET enable_progress_bar = FALSE;
SET memory_limit = '{{ megabytes }}MiB';
SET threads = {{ threads }};
-- Up to a million node ids, a sum for each is an array, and needs no hashing.
SET perfect_ht_threshold = 20;
