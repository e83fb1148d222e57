"""Makes calls to Spark that Ctrl-C can cancel, and explains their errors."""

import gc
import logging
import re
import threading
import time
import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import Future, wait
from contextlib import suppress
from queue import SimpleQueue
from typing import Any, TypeVar

from py4j.protocol import Py4JError, Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.logger import PySparkLogger
from pyspark.sql import SparkSession

from graphminer.core.errors import DatabaseError
from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.core.queries import Query, Record, Table
from graphminer.core.templates import Statement, Templates
from graphminer.engines.options import EngineOptions
from graphminer.engines.spark.driver import DRIVER, is_local, master_of

T = TypeVar("T")

_CANCEL_SECONDS = 20
_PATIENCE_SECONDS = 30.0  # longer than a free worker takes to start an executor
_COLLECT_SECONDS = 5.0  # a collection takes a small share of this
# What the templates rely on, whatever the cluster's defaults.
_SETTINGS = {
    "spark.sql.ansi.enabled": "true",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.variable.substitute": "false",  # or ${x} in a name would be replaced
    "spark.sql.files.ignoreCorruptFiles": "false",
    "spark.sql.files.ignoreMissingFiles": "false",
    "spark.sql.adaptive.skewJoin.enabled": "true",
    "spark.sql.adaptive.forceOptimizeSkewedJoin": "true",
    "spark.sql.execution.arrow.localRelationThreshold": "8m",
}


class SparkError(DatabaseError):
    def __init__(self, error: Exception) -> None:
        if isinstance(error, Py4JJavaError):
            thrown = error.java_exception
            while "in awaitResult" in str(thrown.getMessage()) and thrown.getCause():
                thrown = thrown.getCause()  # the wrapper says nothing
            said = str(thrown.getMessage() or thrown)
        elif isinstance(error, PySparkException):
            said = str(error)
        else:
            said = "its driver has stopped"
        first = said.strip().partition("\n")[0]
        first = re.sub(r"^(\([\w.]+\) )?(\[[A-Z_.\d]+\] )?", "", first)
        self.cause = first.partition(" SQLSTATE")[0].rstrip(".")
        remedy = ""
        if "No space left" in said:
            remedy = " Free some space in the warehouse, or in spark.local.dir."
        elif re.search("OutOfMemory|heap space|enough memory|driver has stopped", said):
            remedy = f" If memory ran out, raise {ref('memory')}."
        super().__init__(f"Spark says: {self.cause}.{remedy}")


def quote(name: str) -> str:
    return "`" + name.replace("`", "``") + "`"


def spell(table: Table) -> str:
    """Quote a table's name, unless it is a plain one of gm's: no word is reserved after a dot."""
    plain = table.schema and re.fullmatch(r"gm_\w+\.[a-z_]\w*", f"{table.schema}.{table.name}")
    return plain[0] if plain else ".".join(map(quote, filter(None, (table.schema, table.name))))


class Session:
    """Spark is called on a thread of its own, so that an interrupt never tears a reply in two."""

    def __init__(self, url: str, options: EngineOptions, listener: Listener) -> None:
        self.listener = listener
        self.remote = url.startswith("sc://")
        master = "" if self.remote else master_of(url)
        self.on_this_machine = is_local(master)
        self.spark: Any = None
        self._closed = False
        self._settings: dict[str, str] = {}
        self._templates = Templates("spark", quote, spell)
        self._calls: SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = SimpleQueue()
        for name in "SQLQueryContextLogger", "DataFrameQueryContextLogger":
            PySparkLogger.getLogger(name).setLevel(logging.CRITICAL)
        # gm gives PySpark no frame of pandas.
        warnings.filterwarnings("ignore", message="PySpark does not yet fully support pandas")
        listener.progress("starting Spark")
        self._thread = threading.Thread(target=self._serve, name="gm-spark", daemon=True)
        self._thread.start()
        try:
            self.spark = self.do(
                lambda: _connect(url) if self.remote else DRIVER.open_session(master, options)
            )
            self.configure(_SETTINGS)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        spark, self.spark = self.spark, None
        if spark:
            with suppress(DatabaseError):
                self.do(spark.stop if self.remote else DRIVER.close_session)
        self._closed = True
        self._calls.put(None)

    def do(self, call: Callable[[], T]) -> T:
        """Run a call on Spark's thread, and cancel it on an interrupt."""
        if self._closed:
            raise DatabaseError("This session is closed. Open another with connect().")
        if threading.current_thread() is self._thread:
            return call()
        future: Future[T] = Future()
        try:
            self._calls.put((call, future))
            self._watch(future)
        except BaseException:
            self._cancel(future)
            raise
        return future.result()

    def configure(self, settings: Mapping[str, str]) -> None:
        changed = {
            key: value for key, value in settings.items() if self._settings.get(key) != value
        }
        if changed:
            self.do(lambda: [self.spark.conf.set(*pair) for pair in changed.items()])
            self._settings |= changed

    def execute(self, statement: Statement, action: Callable[[Any], T]) -> T:
        """Apply `action` to the statement's DataFrame, and return the result."""
        text, started = statement.with_placeholders(":p{}"), time.perf_counter()
        result = self.do(lambda: action(self.spark.sql(text, statement.parameters or None)))
        self.listener.statement(statement, time.perf_counter() - started)
        return result

    def run(self, query: Query) -> list[Record]:
        return self.execute(self._templates.render(query), records)

    def frame(self, query: Query) -> Any:
        """Return a query as a DataFrame, checked but not run."""
        frame = self.execute(self._templates.render(query), lambda frame: frame)
        self.do(lambda: frame.schema)
        return frame

    def _serve(self) -> None:
        collected = time.monotonic()
        for call, future in iter(self._calls.get, None):
            # Py4J's handles are in cycles. Until they are collected, the driver keeps each old
            # statement's rows, and the executors keep its shuffle files.
            if time.monotonic() - collected >= _COLLECT_SECONDS:
                gc.collect()
                collected = time.monotonic()
            try:
                future.set_result(call())
            except (PySparkException, Py4JError, ConnectionError) as error:
                future.set_exception(_spark_error(error))
            except BaseException as error:
                future.set_exception(error)
            del call, future  # they may hold scratch tables

    def _watch(self, future: Future[Any]) -> None:
        """Wait for a call. Spark waits silently for executors, as a busy cluster may free some."""
        warned = self.remote or self.on_this_machine
        while not wait([future], timeout=_PATIENCE_SECONDS).done:
            if self.spark and not warned and (warning := DRIVER.starvation()):
                self.listener.warn(warning)
                warned = True

    def _cancel(self, future: Future[Any]) -> None:
        """Interrupt repeatedly, since a statement may be between two of its jobs."""
        deadline = time.monotonic() + _CANCEL_SECONDS
        while self.spark and not future.done() and time.monotonic() < deadline:
            with suppress(PySparkException, Py4JError):
                self.spark.interruptAll()
            wait([future], timeout=0.2)


def records(frame: Any) -> list[Record]:
    return list(map(tuple, frame.collect()))


def _spark_error(error: Exception) -> SparkError:
    try:
        return SparkError(error)
    except Exception:  # the words of an error are fetched from the JVM, which may be gone
        return SparkError(ConnectionError())


def _connect(url: str) -> Any:
    # It comes from a thread that goes on trying after the error has been given.
    warnings.filterwarnings("ignore", message=r"\[RETRIES_EXCEEDED")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from pyspark.sql.connect.client.retries import DefaultPolicy

        try:
            spark = SparkSession.builder.remote(url).create()
            policies = spark.client.get_retry_policies()
            # The usual patience, of ten minutes, is for a server that was there before.
            spark.client.set_retry_policies([DefaultPolicy(max_retries=2)])
            _ = spark.version
        except Exception:
            # The URL is not repeated, since it may hold a token.
            raise DatabaseError(
                f"No Spark Connect server accepts the address in {ref('url')}. Check that it is "
                "running, and write it as sc://HOST:PORT."
            ) from None
    spark.client.set_retry_policies(policies)
    return spark
