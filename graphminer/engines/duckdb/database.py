"""Opens a DuckDB file, runs statements on it, and explains its errors."""

import atexit
import re
import secrets
import shutil
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import AbstractContextManager, ExitStack, suppress
from datetime import datetime
from functools import cache, cached_property
from pathlib import Path

import duckdb

from graphminer.core.errors import ClosedSession, DatabaseError, UsageError
from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.core.queries import Code, Query, Record, SqlFile, Table
from graphminer.core.templates import Statement, Templates
from graphminer.engines.base import first_line, transaction
from graphminer.engines.duckdb import overflow
from graphminer.engines.duckdb.limits import array_bits, limited, most_array_bits
from graphminer.engines.options import EngineOptions, duckdb_file

SQL = SqlFile("engines/duckdb")
# In full, since the file may have a schema named temp.
SCRATCH_SCHEMA = "temp.main"
# That of the oldest DuckDB that gm runs on. A newer one would shut it out of a new file.
_STORAGE_VERSION = "v1.4.0"
_ZONED = "TIMESTAMP WITH TIME ZONE"


class DuckDBError(DatabaseError):
    def __init__(self, error: duckdb.Error) -> None:
        first = first_line(error)
        self.cause = re.sub(r"^[\w ]+ Error: ", "", first)
        remedy = ""
        if "No space left" in first or "max_temp_directory_size" in str(error):
            remedy = (
                " Free some space on the disk; stored graphs and results are whole. "
                f"Under {ref(store=False)}, TMPDIR names the folder to spill into."
            )
        elif isinstance(error, duckdb.OutOfMemoryException):
            # DuckDB tells how much is used only when its own limit is what it has reached.
            if " used)" in first:
                remedy = f" Raise {ref('memory')}, or lower {ref('workers')}."
            else:
                remedy = (
                    f" The system gave gm no more memory. Lower {ref('memory')} or "
                    f"{ref('workers')}."
                )
        super().__init__(f"DuckDB says: {self.cause}.{remedy}")


def file_of(url: str) -> Path:
    """Read a URL as SQLAlchemy does: three slashes before a relative path, four if absolute."""
    if url == "duckdb":
        return duckdb_file()
    name = url.removeprefix("duckdb:///")
    if name in (url, "", ":memory:"):
        raise UsageError(
            "Write DuckDB's URL as duckdb, duckdb:///FILE or duckdb:////ABSOLUTE/FILE. "
            f"To keep nothing, add {ref(store=False)}."
        )
    return Path(name).expanduser().absolute()


class DuckDBFile:
    """One connection to one file. It is the base of the engine."""

    def __init__(self, url: str, options: EngineOptions, listener: Listener) -> None:
        self._path = file_of(url)
        self.listener = listener
        self._stores = options.store
        self._catalog = ""
        self._reserved: set[str] = set()
        self._templates = Templates("duckdb", self.quote, self._spell_and_note)
        self._named: list[Table] = []  # by the statement that is being rendered
        self._array_bits, self._most_array_bits = 0, most_array_bits(options)
        with ExitStack() as stack:
            self._connection = stack.enter_context(self._connect(url, options.store))
            self._thread = stack.enter_context(ThreadPoolExecutor(1, "graphminer"))
            self._run(SQL.settings())
            stack.enter_context(limited(self._run, self._path, options, listener))
            if options.store:
                overflow.clear_leftovers(self._path)
            else:
                self._spill_privately()
            ((self._catalog, has_file, reserved),) = self._run(SQL.names())
            # DuckDB opens a CSV or Parquet file as a view in memory, and would keep nothing.
            if options.store and not has_file:
                raise DatabaseError(
                    f"{self._path} is not a DuckDB database. To mine a file of edges, give it as "
                    f"GRAPH, with {ref(url='duckdb')}."
                )
            self._reserved = set(reserved)
            self._closing = stack.pop_all()

    def close(self) -> None:
        self._closing.close()

    def quote(self, name: str) -> str:
        plain = re.fullmatch(r"[a-z_][a-z0-9_]*", name) and name not in self._reserved
        return name if plain else '"' + name.replace('"', '""') + '"'

    def spell(self, table: Table) -> str:
        schema = f"{self._spell_schema(table.schema).text}." if table.schema else ""
        return schema + self.quote(table.name)

    def _spell_and_note(self, table: Table) -> str:
        self._named.append(table)
        return self.spell(table)

    def _spell_schema(self, name: str) -> Code:
        if name == SCRATCH_SCHEMA:
            return Code(name)
        # A schema that is named like a catalogue, such as the file, would be taken for that.
        is_ambiguous = name.lower() in (self._catalog.lower(), "temp", "system")
        words = [self._catalog, name] if is_ambiguous else [name]
        return Code(".".join(map(self.quote, words)))

    def _run(self, query: Query) -> list[Record]:
        statement = self._templates.render(query)
        self._fit_arrays()
        started = time.perf_counter()
        # In a thread, since DuckDB would hold back Ctrl-C until the statement ends.
        try:
            running = self._thread.submit(self._execute, statement)
        except RuntimeError as error:
            if "shutdown" in str(error):
                raise ClosedSession from None
            raise DatabaseError(
                "The system refused gm a thread. Raise its limit on memory."
            ) from None
        try:
            rows = running.result()
        except duckdb.Error as error:
            raise DuckDBError(error) from None
        finally:
            while not running.done():
                self._connection.interrupt()
                wait([running], timeout=0.5)
        self.listener.statement(statement, time.perf_counter() - started)
        return rows

    def _fit_arrays(self) -> None:
        """Let the next statement sum in arrays no wider than its tables call for."""
        tables, self._named = self._named, []
        # Only a scratch table's size is known. A statement on empty ones leaves the setting alone.
        sizes = [each.rows if each.schema == SCRATCH_SCHEMA else sys.maxsize for each in tables]
        if any(sizes):
            bits = array_bits(max(sizes), self._most_array_bits)
            if bits != self._array_bits:
                self._run(SQL.sum_in_arrays(bits=bits))
                self._array_bits = bits

    def _transaction(self, *, read_only: bool = False) -> AbstractContextManager[None]:
        return transaction(self._run, SQL.begin(read_only=read_only))

    @property
    def _beside(self) -> Path:
        """This is the path beside which gm may write what does not fit in memory."""
        return self._path if self._stores else _spill_folder() / self._path.name

    @cached_property
    def _overflow(self) -> str:
        return self._closing.enter_context(overflow.attached(self._run, self._beside))

    def _spill_privately(self) -> None:
        """Spill elsewhere than to FILE.tmp, which may be read-only, and which readers share."""
        if self._run(SQL.needs_spill()) == [(True,)]:
            with suppress(DuckDBError):  # another connection of this process has spilled already
                self._run(SQL.spill(folder=str(_spill_folder() / secrets.token_hex(4))))

    def _execute(self, statement: Statement) -> list[Record]:
        sql = statement.with_placeholders("$p{}")
        result = self._connection.execute(sql, statement.parameters)
        try:
            return result.fetchall()
        except duckdb.InvalidInputException as error:
            if "'pytz'" not in str(error):
                raise
        return self._fetch_zones_as_text(statement, [str(each[1]) for each in result.description])

    def _fetch_zones_as_text(self, statement: Statement, types: list[str]) -> list[Record]:
        """Run a SELECT again. Before 2.0, DuckDB needs pytz for zoned times, and installs none."""
        casts = {
            at: Code(type.replace(_ZONED, "VARCHAR")) if _ZONED in type else None
            for at, type in enumerate(types, 1)
        }
        select = statement.with_placeholders("$p{}").rstrip().rstrip(";")
        again = self._templates.render(SQL.recast(select=Code(select), casts=casts))
        rows = self._connection.execute(again.text, statement.parameters).fetchall()
        return [
            tuple(
                _moment(x) if x and type == _ZONED else x
                for x, type in zip(row, types, strict=True)
            )
            for row in rows
        ]

    def _connect(self, url: str, store: bool) -> duckdb.DuckDBPyConnection:
        try:
            if store:
                if url == "duckdb":
                    self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                if not self._path.exists():
                    self._create_file()
                return self._open_file(read_only=False)
            return self._open_file(read_only=True) if self._path.exists() else duckdb.connect()
        except (duckdb.Error, OSError) as error:
            if "Could not set lock" in str(error):
                found = re.search(r"\(PID (\d+)\)", str(error))
                process = f"another process ({found[1]})" if found else "another process"
                raise DatabaseError(
                    f"{self._path} is in use by {process}, and DuckDB lets only one in at a time. "
                    f"Wait for it to end, or name another file with {ref(url='duckdb:///FILE')}."
                ) from None
            cause = DuckDBError(error).cause if isinstance(error, duckdb.Error) else error.strerror
            remedy = f"Check the file that {ref('url')} names."
            if "newer version of DuckDB" in str(error):
                remedy = f"If a newer DuckDB made it, upgrade this one, {duckdb.__version__}."
            raise DatabaseError(
                f"Cannot open {self._path} with DuckDB: {cause}. {remedy}"
            ) from None

    def _create_file(self) -> None:
        """Use a separate connection, since all those to a file must have the same settings."""
        with suppress(duckdb.ConnectionException):  # another thread has just made it
            duckdb.connect(
                self._path, config={"storage_compatibility_version": _STORAGE_VERSION}
            ).close()

    def _open_file(self, *, read_only: bool) -> duckdb.DuckDBPyConnection:
        """Have DuckDB open the file. Nothing else may: any close in this process unlocks it."""
        try:
            return duckdb.connect(self._path, read_only=read_only)
        except duckdb.ConnectionException:
            if not read_only:
                raise
            return duckdb.connect(self._path)  # this process has it open for writing already


def _moment(text: str) -> datetime | str:
    """Read a zoned time as DuckDB's own driver does. One outside Python's years stays text."""
    with suppress(ValueError):
        return datetime.fromisoformat(text)
    return {"infinity": datetime.max, "-infinity": datetime.min}.get(text, text)


@cache
def _spill_folder() -> Path:
    """Make one folder for the process, whose sessions on a file share their spill."""
    folder = tempfile.mkdtemp(prefix="gm-spill-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)
