"""Streams the raw lines out of a table or query in another database."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from graphminer.engines.base import Engine
from graphminer.errors import InputError
from graphminer.queries import Name, Query, Relation, Table
from graphminer.readers import EdgeBatch, Numbers
from graphminer.readers.io.source import shown
from graphminer.store.catalog import Origin
from graphminer.store.load.foreign_values import LabelTypes, times, weights
from graphminer.store.load.sources import Lines, LoadOptions
from graphminer.store.load.staging import stage
from graphminer.store.load.table_rules import TableRules

if TYPE_CHECKING:
    from graphminer.engines.foreign import ForeignDatabase


@dataclass(frozen=True)
class ForeignSource:
    database: ForeignDatabase
    relation: Relation
    text: str  # the table's name, or the query
    options: LoadOptions

    @property
    def stem(self) -> str:
        return self.relation.name if isinstance(self.relation, Table) else "query"

    def origin(self) -> Origin:
        kind = "table" if isinstance(self.relation, Table) else "query"
        return Origin(kind, f"{self.text} in {self.database.shown}")

    def lines(self, engine: Engine) -> Lines:
        table = self.text if isinstance(self.relation, Table) else None
        rules = TableRules(table, self.database.names(self.relation), self.options)
        rows = _Rows(rules)
        with closing(self.database.stream(self.relation, list(rules.names.values()))) as stream:
            staged = stage(engine, rows.batches(engine, stream))
        # The other server need not hold a snapshot while the graph is built.
        self.database.close()
        rules.check(rows.count, rows.nulls, rows.unusable, self.database.quote)

        measures = [role for role in ("weight", "time") if role in rules.names]
        lines = Query(
            "load/file_lines",
            tables=list(staged.values()),
            as_text=not rows.labels.all_integers,
            numbers={Name(role): index for index, role in enumerate(measures)},
        )
        type = rows.labels.type_among(engine.label_types)
        edges = Query("load/foreign_lines", lines=lines, type=type, measures=measures)
        return rules.lines(engine, engine.table(edges) if type else edges)


class _Rows:
    """Converts batches, and counts the rows that cannot be used."""

    def __init__(self, rules: TableRules) -> None:
        self._rules = rules
        self._weighted = "weight" in rules.names
        self.labels = LabelTypes()
        self.count = self.nulls = self.unusable = 0

    def batches(self, engine: Engine, stream: Iterable[list[Any]]) -> Iterator[EdgeBatch]:
        for columns in stream:
            self.count += len(columns[0])
            engine.listener.progress("reading", f"{self.count:,} rows")
            needed = columns[: 2 + self._weighted]
            if any(None in column for column in needed):
                whole = [None not in row for row in zip(*needed, strict=True)]
                self.nulls += whole.count(False)
            # After a fault the load will fail, and only the counts matter.
            if not self.nulls:
                batch = self._convert(dict(zip(self._rules.names, columns, strict=True)))
                if not self.unusable:
                    yield batch

    def _convert(self, columns: dict[str, Sequence[Any]]) -> EdgeBatch:
        try:
            source, target = (self.labels.convert(columns[role]) for role in ("source", "target"))
        except ValueError:
            raise InputError(
                f"In {self._rules.title}, a label holds a NUL character, which no label may. "
                "Leave it out with --query."
            ) from None
        numbers = tuple(self._numbers(r, columns[r]) for r in ("weight", "time") if r in columns)
        if self._weighted:
            self.unusable += int(np.sum(~np.isfinite(numbers[0]) | (numbers[0] < 0)))
        return EdgeBatch(source, target, numbers)

    def _numbers(self, role: str, values: Sequence[Any]) -> Numbers:
        try:
            return weights(values) if role == "weight" else times(values)
        except ValueError as error:
            raise InputError(
                f"In {self._rules.title}, {shown(str(error))} in {self._rules.names[role]} is no "
                f"{role}. Convert it with --query, or choose another column with --{role}."
            ) from None
