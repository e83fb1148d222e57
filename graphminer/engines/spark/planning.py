"""Gives each table of a statement a view, and fits Spark's settings to how much they hold."""

import weakref
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count
from typing import Any

from graphminer.core.queries import Query, Table
from graphminer.core.templates import Statement, Templates
from graphminer.engines.spark.session import Session, T, quote

# A statement whose tables are all this small is one task's work.
MOST_IN_ONE_TASK = 250_000
# Below this, compiling a statement's code takes longer than running it.
_LEAST_TO_COMPILE = 20_000
_ROWS_PER_PARTITION = 500_000
_MOST_PARTITIONS = 20_000
_PARTITIONS_IF_UNKNOWN = 200
_BROADCAST = "32m"  # of Parquet: a vector of about three million nodes

# A table's DataFrame, and its rows if they are known.
Opener = Callable[[Table], tuple[Any, int | None]]


@dataclass(frozen=True)
class _View:
    name: str
    rows: int | None

    @property
    def small(self) -> bool:
        return self.rows is not None and self.rows <= MOST_IN_ONE_TASK


class Planner:
    def __init__(self, session: Session, open_table: Opener, cores: Callable[[], int]) -> None:
        self._session, self._open, self._cores = session, open_table, cores
        self._templates = Templates("spark", quote, self._spell)
        self._views: weakref.WeakKeyDictionary[Table, _View] = weakref.WeakKeyDictionary()
        self._used: list[_View] = []

    def plan(self, query: Query) -> tuple[Statement, bool]:
        """Set the session up to run a query next. Return it, and whether its tables are small."""
        self._used = []
        statement = self._templates.render(query)
        small = all(view.small for view in self._used)
        rows = sum(view.rows or 0 for view in self._used)
        partitions = (
            1 if small else max(min(rows // _ROWS_PER_PARTITION, _MOST_PARTITIONS), self._cores())
        )
        if any(view.rows is None for view in self._used):
            partitions = max(partitions, _PARTITIONS_IF_UNKNOWN)
        compiled = not small or any((view.rows or 0) >= _LEAST_TO_COMPILE for view in self._used)
        self._session.configure(
            {
                "spark.sql.shuffle.partitions": str(partitions),
                "spark.sql.adaptive.enabled": str(not small),
                "spark.sql.autoBroadcastJoinThreshold": "-1" if small else _BROADCAST,
                "spark.sql.maxSinglePartitionBytes": str(2**63 - 1) if small else "128m",
                "spark.sql.codegen.wholeStage": str(compiled),
                "spark.sql.codegen.factoryMode": "FALLBACK" if compiled else "NO_CODEGEN",
            }
        )
        return statement, small

    def execute(self, query: Query, action: Callable[[Any], T]) -> T:
        return self._session.execute(self.plan(query)[0], action)

    def forget(self, changed: Callable[[Table], bool]) -> None:
        """Forget the views of changed tables, since a view lists its files only once."""
        for table in list(filter(changed, self._views)):
            del self._views[table]

    def _spell(self, table: Table) -> str:
        if table not in self._views:
            # Replacing a view that is no longer used also frees its rows.
            taken = {view.name for view in self._views.values()}
            name = next(each for each in map("gm_view_{}".format, count(1)) if each not in taken)
            self._views[table] = self._session.do(lambda: self._create(name, table))
        self._used.append(self._views[table])
        return self._used[-1].name

    def _create(self, name: str, table: Table) -> _View:
        frame, rows = self._open(table)
        view = _View(name, rows)
        # One partition needs no shuffle to be joined or grouped.
        (frame.coalesce(1) if view.small else frame).createOrReplaceTempView(name)
        return view
