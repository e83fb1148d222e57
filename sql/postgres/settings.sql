-- For this session only. A statement may hold a few sorts and hash tables at once.
SET work_mem = {{ [share_kb // 4, 64] | max }};
SET hash_mem_multiplier = 2;
SET maintenance_work_mem = {{ [[share_kb, 2 ** 20] | min, 1024] | max }};
{% if temporary %}
SET temp_buffers = {{ [share_kb // 4 // 8, 100] | max }};
{% endif %}
-- Compiling costs more than it saves on short steps.
SET jit = off;
-- What gm reads, it has just written, so it is in memory.
SET random_page_cost = 1.1;
-- Each round's tables are analysed, and a small sample is enough to plan with.
SET default_statistics_target = 5;
-- Sums come out the same on every run if scans always start at the first row.
SET synchronize_seqscans = off;
-- Scratch work need not wait for the disk. What is stored does: see begin.sql.
SET synchronous_commit = off;
SET extra_float_digits = 1;
SET bytea_output = hex;
SET client_min_messages = error;
-- What gm's SQL takes for granted, whatever the role's defaults. The driver escapes text by the
-- standard_conforming_strings that it saw on connecting, so that one must stay as it is.
SET array_nulls = TRUE;
SET quote_all_identifiers = off;
SET default_transaction_isolation = 'read committed';
-- A connection idles while others work. One whose client has gone ends by watch_client.sql.
SET idle_session_timeout = 0;
