"""Scratch tables, which are reused so that a thousand rounds leave the catalogue as it was."""

import secrets
import weakref
from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass
from itertools import count

from graphminer.core.queries import COMMON, Name, SqlFile, Table
from graphminer.core.templates import Statement
from graphminer.engines.base import Column
from graphminer.engines.postgres.connections import Connections
from graphminer.engines.postgres.failures import PostgresError

SCRATCH_SQL = SqlFile("engines/postgres/scratch")
SESSION_SQL = SqlFile("engines/postgres/session")
STORING_SQL = SqlFile("engines/postgres/storing")
_SCHEMA_PREFIX = "gm__scratch_"
_SCHEMA_MARK = "GraphMiner scratch space"
# Up to this many rows, deleting beats TRUNCATE, which makes a new file and waits for the disk.
_MOST_DEAD_ROWS = 5_000
# In one system catalogue. A short command leaves far fewer, and so seldom pays for a vacuum.
_MOST_DEAD_CATALOG_ROWS = 1_000

Shape = tuple[Column, ...]


@dataclass
class _Slot:
    schema: str
    name: str
    shape: Shape
    reusable: bool = True
    dead_rows: int = 0
    is_empty: bool = True  # while it is free


class ScratchPool:
    """Unlogged tables in a schema of this session's own, which all its connections can see.

    The session holds a lock named after the schema, so a schema whose lock is free is a leftover.
    With `temporary`, and so one connection, they are temporary tables instead.
    """

    def __init__(self, connections: Connections, *, temporary: bool) -> None:
        self._run = connections.rows
        self._connections = connections
        self._temporary = temporary
        self._schema: str | None = None
        self._locked: list[str] = []
        self._numbers = count(1)
        self._slots: dict[str, _Slot] = {}
        self._released: list[str] = []
        self._free: defaultdict[Shape, list[_Slot]] = defaultdict(list)

    def take(self, shape: Shape, *, temporary: bool = False) -> Table:
        """Return an empty table, which goes back to the pool once nothing refers to it."""
        self._recycle()
        schema = "pg_temp" if temporary or self._temporary else self._own_schema()
        if not temporary and self._free[shape]:
            slot = self._free[shape].pop()
            if not slot.is_empty:
                self._run(SCRATCH_SQL.empty(table=Table(schema, slot.name), truncate=False))
        else:
            slot = _Slot(schema, f"gm_scratch_{next(self._numbers)}", shape, reusable=not temporary)
            self._connections.define(
                SCRATCH_SQL.create_scratch(table=Table(schema, slot.name), shape=shape)
            )
            self._slots[slot.name] = slot
        return self._lend(slot)

    def refill(self, shape: Shape, rows: Statement, hashing: bool) -> Table | None:
        """Replace a free table's rows in one round trip, if there is one that held only a few."""
        self._recycle()
        if not (free := self._free[shape]) or free[-1].is_empty:
            return None
        table = self._lend(free.pop())
        ((written,),) = self._run(SCRATCH_SQL.refill(table=table, relation=rows, hashing=hashing))
        self.wrote(table, written)
        return table

    def wrote(self, table: Table, rows: int) -> None:
        table.rows += rows
        self._slots[table.name].dead_rows += rows

    def holds(self, table: Table) -> bool:
        return table.name in self._slots and table.schema == self._slots[table.name].schema

    def shape_of(self, table: Table) -> Shape:
        return self._slots[table.name].shape

    def retire(self, table: Table) -> None:
        """Have a table dropped after use, not reused: it has gained an index."""
        if self.holds(table):
            self._slots[table.name].reusable = False

    def disown(self, table: Table) -> None:
        del self._slots[table.name]

    def close(self) -> None:
        for schema in self._locked:
            self._drop_schema(schema)

    def vacuum_catalogs(self) -> None:
        """Free the rows that dropped tables have left in the system catalogues."""
        if self._slots:  # a session that has only read must not start to write
            for (name,) in self._run(SCRATCH_SQL.littered_catalogs(most=_MOST_DEAD_CATALOG_ROWS)):
                self._run(STORING_SQL.vacuum(table=Table("pg_catalog", name)))

    def clear_leftovers(self) -> None:
        for (schema,) in self._run(SCRATCH_SQL.marked_schemas(mark=_SCHEMA_MARK)):
            if schema in self._locked or not schema.startswith(_SCHEMA_PREFIX):
                continue
            if self._run(SESSION_SQL.lock(name=schema))[0][0]:
                with suppress(PostgresError):  # someone has built on it, so it is theirs to remove
                    self._drop_schema(schema)
                self._run(SESSION_SQL.unlock(name=schema))

    def _lend(self, slot: _Slot) -> Table:
        table = Table(slot.schema, slot.name)
        # Only a note is taken here: a finaliser may run in the middle of a statement.
        weakref.finalize(table, self._released.append, slot.name)
        return table

    def _recycle(self) -> None:
        while self._released:
            if not (slot := self._slots.get(self._released.pop())):
                continue  # it has become a cached table
            table = Table(slot.schema, slot.name)
            if not slot.reusable:
                self._connections.drop(table)
                del self._slots[slot.name]
                continue
            has_arrays = any(column.type.text.endswith("[]") for column in slot.shape)
            # A few rows can wait until the table is next used.
            slot.is_empty = has_arrays or slot.dead_rows > _MOST_DEAD_ROWS
            if slot.is_empty:
                self._run(SCRATCH_SQL.empty(table=table, truncate=True))
                slot.dead_rows = 0
            self._free[slot.shape].append(slot)

    def _own_schema(self) -> str:
        if self._schema is None:
            self.clear_leftovers()
            schema = _SCHEMA_PREFIX + secrets.token_hex(6)
            self._locked.append(schema)  # first, since an interrupt may follow the creation
            self._run(SESSION_SQL.lock(name=schema))
            self._connections.define(
                STORING_SQL.create_schema(schema=Name(schema), mark=_SCHEMA_MARK)
            )
            self._schema = schema
        return self._schema

    def _drop_schema(self, schema: str) -> None:
        # One at a time, since each table takes several of the server's locks.
        for (name,) in self._run(SCRATCH_SQL.scratch_tables(schema=schema)):
            self._connections.drop(Table(schema, name))
        self._connections.define(COMMON.drop_schema(schema=Name(schema)))
