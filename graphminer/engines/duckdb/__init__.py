"""DuckDB, in this process."""

from graphminer.engines.duckdb.engine import DuckDBEngine
