-- The triggers that fire when gm creates or drops a table.
SELECT evtname FROM pg_event_trigger WHERE evtenabled <> 'D' AND evtevent <> 'login' ORDER BY 1
