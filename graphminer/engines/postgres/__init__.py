"""PostgreSQL: the user's server, or the embedded one."""

from graphminer.engines.postgres.engine import PostgresEngine
