-- With this, a query that a policy would filter is refused instead.
SET LOCAL row_security = off
