"""Starts the JVM of Spark's driver, quietly. All the sessions of a process share it."""

import os
import re
import socket
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from py4j.protocol import Py4JError
from pyspark import SparkConf, SparkContext
from pyspark.find_spark_home import _find_spark_home
from pyspark.java_gateway import launch_gateway
from pyspark.sql import SparkSession

from graphminer.core.errors import DatabaseError, UsageError
from graphminer.core.extras import require_java
from graphminer.core.messages import ref
from graphminer.engines.machine import usable_memory
from graphminer.engines.options import EngineOptions, home_folder

_LEAST_JAVA = 17
_LEAST_HEAP = 512 * 2**20  # Spark refuses less
_LONGEST_LOG = 10 * 2**20


def master_of(url: str) -> str:
    master = url if url.startswith("spark://") else url.removeprefix("spark").removeprefix(":")
    if not master:
        raise UsageError(
            "Name Spark's master: spark://HOST:PORT, spark:yarn, or spark:local[4] for four cores "
            "of this machine."
        )
    return master


def is_local(master: str) -> bool:
    return master.startswith("local")


class _Driver:
    def __init__(self) -> None:
        self._guard = threading.Lock()
        self._users = 0
        self._root: Any = None
        self._ours = False

    def open_session(self, master: str, options: EngineOptions) -> Any:
        """Return a session with views and settings of its own."""
        with self._guard:
            if not self._users:
                self._ours = SparkContext._active_spark_context is None
                context = _start(master, options) if self._ours else SparkContext.getOrCreate()
                self._root = SparkSession(context)
            if (running := self._root.sparkContext.master) != master:
                raise UsageError(
                    f"This process already runs Spark on {running}, and can have only one master. "
                    f"Use spark:{running}, or close the other session first."
                )
            self._users += 1
            return self._root.newSession()

    def close_session(self) -> None:
        with self._guard:
            self._users -= 1
            if not self._users and self._ours:
                self._root.stop()

    def starvation(self) -> str | None:
        """Say what to check if the cluster has given no executor."""
        with suppress(Py4JError, ConnectionError):
            context = self._root.sparkContext._jsc.sc()
            if len(context.statusTracker().getExecutorInfos()) <= 1:  # the driver is listed too
                return (
                    f"Spark has no executor for gm, which goes on waiting. Check that "
                    f"{context.master()} is up, and has a worker with a free core and "
                    f"{context.executorMemory():,} MB free. {ref('memory')} sets that amount."
                )
        return None


DRIVER = _Driver()


def _start(master: str, options: EngineOptions) -> Any:
    if master.startswith("spark://"):
        _check_answers(master)
    if SparkContext._gateway is None:
        _launch(master, options)
    own = home_folder().absolute() / "spark"
    # Where Hive's metastore would put its log and its database, if the user turns to it.
    SparkContext._jvm.System.setProperty("derby.system.home", str(own / "metastore"))
    conf = SparkConf().setMaster(master).setAppName("GraphMiner")
    defaults = {
        "spark.sql.warehouse.dir": str(own / "tables"),
        "spark.python.sql.dataFrameDebugging.enabled": "false",
        # A run has thousands of statements, and the driver would remember the plans of 1,000.
        "spark.sql.ui.retainedExecutions": "50",
        # Every sort and grouping clears a page first, however few its rows.
        "spark.buffer.pageSize": "2m",
        "spark.cleaner.periodicGC.interval": "2min",  # which frees old rounds' shuffle files
    }
    if is_local(master):
        defaults |= {"spark.ui.enabled": "false", "spark.driver.host": "127.0.0.1"}
    if options.warehouse == "catalog:spark_catalog":
        defaults["spark.sql.catalogImplementation"] = "hive"  # the other one forgets
    for key, value in defaults.items():
        conf.setIfMissing(key, value)
    if options.memory and not is_local(master):
        conf.set("spark.executor.memory", f"{max(options.memory, _LEAST_HEAP) // 2**20}m")
    return SparkContext(conf=conf)


def _launch(master: str, options: EngineOptions) -> None:
    require_java(_LEAST_JAVA, purpose="Spark")
    heap = options.memory if is_local(master) and options.memory else usable_memory() // 4
    home = _find_spark_home()
    # As variables, these yield to the user's own spark-defaults.conf.
    variables = {"SPARK_DRIVER_MEMORY": f"{max(heap, _LEAST_HEAP) // 2**20}m"}
    conf = SparkConf(loadDefaults=False).setMaster(master).set("spark.log.level", "WARN")
    conf.set("spark.ui.showConsoleProgress", "false")  # the launcher would turn it on
    if is_local(master):
        variables |= {"SPARK_LOCAL_IP": "127.0.0.1", "SPARK_HOME": home}
        variables["SPARK_SCALA_VERSION"] = "2.13"  # for local-cluster's executors
        if options.memory:
            conf.set("spark.driver.memory", variables["SPARK_DRIVER_MEMORY"])
    with _log(options.store) as log, _environment(variables):
        start = log.tell()
        try:
            # In a session of its own, it does not die of the signals that gm cleans up after.
            quiet = {"stdout": log, "stderr": log, "start_new_session": True}
            gateway = launch_gateway(conf, quiet)
        except Exception:
            log.seek(start)
            said = log.read().decode(errors="replace")
            causes = re.findall(r"(?m)^(?:Error|Exception in thread \S+ \S+): (.+)", said)
            cause = (causes or said.strip().splitlines() or ["Java ended"])[0].rstrip(".")
            raise DatabaseError(
                f"Spark did not start: {cause}. Check {ref('url')}, and Spark's own settings."
            ) from None
    SparkContext._ensure_initialized(gateway=gateway)


def _check_answers(master: str) -> None:
    """Fail at once if no master answers. Spark itself would try for a minute."""
    for address in master.removeprefix("spark://").split(","):
        host, _, port = address.rpartition(":")
        if not (host and port.isdigit() and int(port) < 2**16):
            raise UsageError("Give the master's host and port, as in spark://HOST:7077.")
        with suppress(OSError), socket.create_connection((host.strip("[]"), int(port)), 10):
            return
    raise DatabaseError(
        f"No Spark master answers at {master}. Check {ref('url')}, and that it is running."
    )


def _log(keep: bool) -> IO[bytes]:
    if not keep:
        return tempfile.TemporaryFile()
    home_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    path = Path(home_folder(), "spark.log")
    if path.exists() and path.stat().st_size > _LONGEST_LOG:
        path.unlink(missing_ok=True)
    return path.open("a+b")


@contextmanager
def _environment(defaults: dict[str, str]) -> Iterator[None]:
    added = {name: value for name, value in defaults.items() if name not in os.environ}
    os.environ.update(added)
    try:
        yield
    finally:
        for name in added:
            del os.environ[name]
