-- Another session's process that keeps one of these waiting, and the table that is waited for.
SELECT blocker, CAST(CAST(relation AS pg_catalog.regclass) AS pg_catalog.text)
FROM pg_catalog.pg_stat_activity AS waiting
CROSS JOIN LATERAL pg_catalog.unnest(pg_catalog.pg_blocking_pids(waiting.pid)) AS blocker
LEFT JOIN pg_catalog.pg_locks AS locks ON locks.pid = waiting.pid AND NOT granted
WHERE waiting.pid IN ({{ listed(processes) }})
    AND wait_event_type = 'Lock'
    AND blocker NOT IN ({{ listed(processes) }})
LIMIT 1
