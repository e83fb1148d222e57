"""Scratch tables. None has a lineage, and none lives in an executor, which may be lost.

A large one is written to the warehouse. A small one stays here, and travels with each statement.
"""

import weakref
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from typing import Any

import pyarrow as pa

from graphminer.core.errors import DatabaseError
from graphminer.core.queries import Table
from graphminer.engines.spark.locks import new_owner
from graphminer.engines.spark.session import Session
from graphminer.engines.spark.warehouse import Warehouse

# Up to here, sending rows along costs less than a file does.
MOST_IN_MEMORY = 10_000


@dataclass
class _Contents:
    columns: Any = None  # as Spark has them
    in_memory: Any = None  # an Arrow table
    written: bool = False


class ScratchTables:
    def __init__(self, session: Session, warehouse: Warehouse) -> None:
        self._session, self._warehouse = session, warehouse
        self.schema = f"gmscratch_{new_owner()}"
        self._created = False
        self._numbers = count(1)
        self._contents: dict[str, _Contents] = {}
        self._released: list[str] = []

    def close(self) -> None:
        if self._created:
            self._created = False
            with suppress(DatabaseError, OSError):
                self._warehouse.clear(self.schema)

    def new(self) -> Table:
        """Name a table that lasts while something refers to it. Call `add` or `write` next."""
        while self._released:
            name = self._released.pop()
            if self._contents.pop(name).written:
                self._warehouse.drop(Table(self.schema, name))
        table = Table(self.schema, f"t{next(self._numbers)}")
        self._contents[table.name] = _Contents()
        # Only a note is taken here: a finaliser may run in the middle of a statement.
        weakref.finalize(table, self._released.append, table.name)
        return table

    def add(self, table: Table, rows: Any, columns: Any) -> None:
        """Add an Arrow table's rows."""
        contents, spark = self._contents[table.name], self._session.spark
        if contents.written or table.rows + len(rows) > MOST_IN_MEMORY:
            self.prepare()
            self._session.do(lambda: self.write(table, spark.createDataFrame(rows, columns)))
            return
        if contents.in_memory is None:
            contents.columns, contents.in_memory = columns, rows
        else:
            # Spark stops reading at an empty chunk, so there is only ever one.
            both = [contents.in_memory, rows.cast(contents.in_memory.schema)]
            contents.in_memory = pa.concat_tables(both).combine_chunks()
        table.rows = len(contents.in_memory)

    def prepare(self) -> None:
        """Create the schema, which `write` needs."""
        if not self._created:
            self._created = True
            self._warehouse.create_schema(self.schema)

    def write(self, table: Table, frame: Any) -> None:
        """Have the executors add a DataFrame's rows. It runs within `Session.do`."""
        contents = self._contents[table.name]
        if contents.columns:
            frame = frame.toDF(*contents.columns.names).to(contents.columns)
        else:
            contents.columns = frame.schema.toNullable()
        if contents.in_memory is not None:
            frame = frame.union(self.read(table))
        if not contents.written:
            contents.written = True
            self._warehouse.create(table, frame)
        self._warehouse.append(table, frame)
        contents.in_memory = None
        table.rows = self.read(table).count()

    def read(self, table: Table) -> Any:
        """Return a DataFrame. It runs within `Session.do`."""
        contents = self._contents[table.name]
        if contents.in_memory is None:
            return self._warehouse.read(table, contents.columns)
        return self._session.spark.createDataFrame(contents.in_memory, contents.columns)
