"""A table or a query in another database, whose rows are streamed through the driver."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing
from datetime import date
from typing import TYPE_CHECKING, Any

import numpy as np

from graphminer.engines.base import Engine, Key
from graphminer.errors import InputError
from graphminer.queries import Code, Name, Query, Relation
from graphminer.readers import (
    IS_UNDIRECTED,
    SAMPLE_ROWS,
    BadValue,
    EdgeBatch,
    Labels,
    Numbers,
    Roles,
    ValueReader,
    cell_text,
    joined_ids,
)
from graphminer.store.catalog import Origin
from graphminer.store.load.foreign_values import LabelTypes, as_numbers, as_text
from graphminer.store.load.staging import stage, stage_nodes
from graphminer.store.load.user_table import ListedNodes, UserTable

if TYPE_CHECKING:
    from graphminer.engines.foreign import ForeignDatabase

Columns = dict[str, Sequence[Any]]  # one batch, by name


class ForeignTable(UserTable):
    def __init__(self, database: ForeignDatabase, relation: Relation, text: str) -> None:
        super().__init__(relation, text)
        self._database = database

    def origin(self) -> Origin:
        return Origin(self.kind, f"{self.text} in {self._database.shown}")

    def quote(self, name: str) -> str:
        return self._database.quote(name)

    def copy_edges(self, engine: Engine, roles: Roles, warnings: list[str]) -> Relation:
        numbers = [*roles.measures, *(["undirected"] if roles.direction else [])]
        types = LabelTypes()
        staged = stage(engine, self._edge_batches(engine, roles, types, warnings))
        as_texts = not types.all_integers or any(shape.labels == "text" for shape in staged)
        lines = Query(
            "load/file_lines",
            tables=list(staged.values()),
            as_text=as_texts,
            numbers={Name(role): index for index, role in enumerate(numbers)},
        )
        type = Code("bigint") if types.all_integers else types.type_among(engine.label_types)
        type = type if as_texts else None
        edges = Query("load/foreign_lines", lines=lines, type=type, measures=numbers)
        return engine.table(edges) if type else edges

    def copy_nodes(self, engine: Engine, id_column: int) -> ListedNodes:
        names = list(self.sample.names)
        id_name = names.pop(id_column)

        def batches() -> Iterator[list[list[str]]]:
            for batch in self._batches(engine, [id_name, *names]):
                listed = [node is not None for node in batch[id_name]]
                yield [
                    [as_text(value) for value, keep in zip(values, listed, strict=True) if keep]
                    for values in batch.values()
                ]

        return stage_nodes(engine, self.title, id_name, names, batches())

    def _first_rows(self) -> tuple[list[str], list[bool], list[list[str]]]:
        names, rows = self._database.first_rows(self.relation, SAMPLE_ROWS)
        are_times = [any(isinstance(row[at], date) for row in rows) for at in range(len(names))]
        return names, are_times, [[_sampled(value) for value in row] for row in rows]

    def _keys(self) -> list[Key]:
        return self._database.keys(self.relation)

    def _batches(self, engine: Engine, names: Sequence[str]) -> Iterator[Columns]:
        names, rows = list(dict.fromkeys(names)), 0
        with closing(self._database.stream(self.relation, names)) as stream:
            for columns in stream:
                rows += len(columns[0])
                engine.listener.progress("reading", f"{rows:,} rows")
                yield dict(zip(names, columns, strict=True))
        # The other server need not hold a snapshot while the graph is built.
        self._database.close()

    def _edge_batches(
        self, engine: Engine, roles: Roles, types: LabelTypes, warnings: list[str]
    ) -> Iterator[EdgeBatch]:
        readers = {role: ValueReader(role, column) for role, column in roles.measures.items()}
        used = [*roles.ends["source"], *roles.ends["target"], *roles.measures.values()]
        used += filter(None, [roles.direction])
        for batch in self._batches(engine, [column.name for column in used]):
            source, target = (self._labels(batch, roles, role, types) for role in roles.ends)
            numbers = [self._numbers(batch, roles, *each, warnings) for each in readers.items()]
            if roles.direction:
                words = (cell_text(value).lower() for value in batch[roles.direction.name])
                numbers.append(np.array([IS_UNDIRECTED.get(word, 0) for word in words], float))
            yield EdgeBatch(source, target, tuple(numbers))

    def _labels(self, batch: Columns, roles: Roles, role: str, types: LabelTypes) -> Labels:
        values, *more = (batch[column.name] for column in roles.ends[role])
        if more:
            parts = [list(map(as_text, part)) for part in (values, *more)]
            ids = zip(joined_ids(parts), *parts, strict=True)
            values = [label if all(row) else "" for label, *row in ids]
        elif role == roles.parent:
            # A root's gap makes a data frame write the other parents as floats.
            values = [int(v) if isinstance(v, float) and v.is_integer() else v for v in values]
        try:
            return types.convert(values)
        except ValueError:
            raise InputError(
                f"In {self.title}, a label holds a NUL character, which no label may. "
                "Leave it out with --query."
            ) from None

    def _numbers(
        self, batch: Columns, roles: Roles, role: str, reader: ValueReader, warnings: list[str]
    ) -> Numbers:
        if role in roles.measures:
            values = batch[roles.measures[role].name]
            if not reader.reads_dates and (numbers := as_numbers(values)) is not None:
                return numbers
            texts = [cell_text(value).strip() for value in values]
            try:
                return reader.parse_with_gaps(texts)
            except BadValue as bad:
                warnings.append(self._give_up(roles, role, texts, bad))
        return np.zeros(len(next(iter(batch.values()))))


def _sampled(value: Any) -> str:
    is_binary = isinstance(value, bytes | bytearray | memoryview)
    return (as_text(value[:500]) if is_binary else cell_text(value))[:1000]
