"""Engines: connect, bulk-load, turn a SELECT into a table, and stream rows out."""

from graphminer.core.errors import UsageError
from graphminer.core.events import Listener
from graphminer.core.extras import require
from graphminer.engines.base import Engine
from graphminer.engines.default_stores import open_default, open_duckdb
from graphminer.engines.options import EngineOptions


def open_engine(url: str | None, options: EngineOptions, listener: Listener) -> Engine:
    """The engine that a `--db` value names. Its driver is imported only now."""
    if not url:
        return open_default(options, listener)
    if url == "duckdb":
        return open_duckdb(options, listener)
    if url.startswith(("postgresql://", "postgres://", "postgresql+")):
        from graphminer.engines.postgres import PostgresEngine

        return PostgresEngine(url, options, listener)
    if url.startswith("duckdb:"):
        from graphminer.engines.duckdb import DuckDBEngine

        return DuckDBEngine(url, options, listener)
    if url == "spark" or url.startswith(("spark:", "sc://")):
        for package in "pyspark", "pyarrow":
            require(package, extra="spark", purpose="Spark")
        for package in ("grpc", "grpc_status", "pandas") if url.startswith("sc://") else ():
            require(package, extra="spark-connect", purpose="Spark Connect")
        from graphminer.engines.spark import SparkEngine

        return SparkEngine(url, options, listener)
    # The value is not repeated, since it may hold a password.
    raise UsageError(
        "The database URL is not one that gm knows. Give postgresql://USER@HOST/DATABASE, "
        "duckdb, duckdb:///FILE, spark:MASTER, or none for the embedded server."
    )
