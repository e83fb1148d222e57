"""A table or a query in another database, whose rows are streamed through the driver."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from decimal import Decimal
from functools import cached_property
from typing import TYPE_CHECKING, Any
from uuid import UUID

import numpy as np

from graphminer.core.errors import InputError
from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.core.queries import Code, Relation, SqlFile
from graphminer.engines.base import Column, Engine
from graphminer.readers import (
    IS_UNDIRECTED,
    SAMPLE_ROWS,
    BadValue,
    EdgeBatch,
    Kind,
    Labels,
    Layout,
    Numbers,
    Roles,
    ValueReader,
    cell_text,
    joined_ids,
    read_detail,
)
from graphminer.store.catalog import Origin
from graphminer.store.load.filtering import checked
from graphminer.store.load.foreign_values import (
    LabelTypes,
    as_list_text,
    as_numbers,
    as_shortest_text,
    as_text,
)
from graphminer.store.load.own_columns import Stager
from graphminer.store.load.staging import stage_nodes, staged_edges
from graphminer.store.load.user_table import ListedNodes, UserTable, needs_row_numbers

if TYPE_CHECKING:
    from graphminer.engines.source_db import ForeignColumn, ForeignDatabase

SQL = SqlFile("store/tables")
FILTERS_SQL = SqlFile("store/filters")
Columns = dict[str | int, Sequence[Any]]  # one batch, by name; a kept column also by its index

_PLACE = "gm_place"
_NUMBER = Column("label", "number", Code("decimal"))


@contextmanager
def foreign_table(url: str, kind: str, text: str, listener: Listener) -> Iterator[ForeignTable]:
    # SQLAlchemy is slow to import, and not every load needs it.
    from graphminer.engines.source_db import Address, ForeignDatabase

    with closing(ForeignDatabase(Address(url), listener)) as database:
        yield ForeignTable(database, kind, text)


class ForeignTable(UserTable):
    database: ForeignDatabase

    def origin(self) -> Origin:
        return Origin(self.kind, f"{self.text} in {self.database.shown}")

    def locator(self) -> dict[str, Any]:
        return {**super().locator(), "source_db": self.database.storable_url}

    def copy_edges(self, engine: Engine, roles: Roles, condition: str | None) -> Relation:
        numbers = [*roles.measures, *(["undirected"] if roles.direction else [])]
        details = [*roles.details, "place"] if _has_places(roles) else list(roles.details)
        types, stager = LabelTypes(), Stager(engine, Layout(self.kind))
        staged = stager.stage(self._edge_batches(engine, roles, condition, types))
        as_texts = not types.all_integers or any(shape.labels == "text" for shape in staged)
        places = {role: index for index, role in enumerate(numbers)}
        lines = staged_edges(staged, as_texts, places, details)
        casts = types.casts_among(engine.label_types) if as_texts else []
        trimmed = _NUMBER if types.mixes_floats_and_decimals else None
        given = {"casts": casts, "trimmed": trimmed, "columns": [*numbers, *details]}
        edges = SQL.foreign_lines(lines=lines, **given)
        return stager.joined(engine.table(edges) if casts else edges)[0]

    def copy_nodes(self, engine: Engine, node: int, attributes: Sequence[int]) -> ListedNodes:
        columns = [self._columns[index] for index in (node, *attributes)]
        id_name, *names = (column.name for column in columns)

        def batches() -> Iterator[list[list[str]]]:
            for batch in self._batches(engine, {column.name: column for column in columns}):
                listed = [node is not None for node in batch[id_name]]
                yield [
                    [as_text(value) for value, keep in zip(values, listed, strict=True) if keep]
                    for values in batch.values()
                ]

        return stage_nodes(engine, self.title, id_name, names, batches())

    def cells(self, engine: Engine) -> Iterator[list[str]]:
        for batch in self._batches(engine, dict(enumerate(self._columns))):
            yield from (list(map(as_list_text, row)) for row in zip(*batch.values(), strict=True))

    @cached_property
    def _columns(self) -> list[ForeignColumn]:
        return self.database.columns(self.relation)

    def _first_rows(self, indexes: Sequence[int]) -> list[list[str]]:
        # Python has no room for some of the dates that a server has.
        columns = [self._columns[index] for index in indexes]
        columns = [each._replace(conversion="text") if each.is_time else each for each in columns]
        # A query may repeat a name, and then only * selects its columns.
        if len({each.name for each in self._columns}) < len(self._columns):
            columns = []
        rows = self.database.first_rows(self.relation, columns, SAMPLE_ROWS)
        self._types = {at: {type(row[place]) for row in rows} for place, at in enumerate(indexes)}
        return [[_sampled(value) for value in row] for row in rows]

    def _holds_numbers(self, index: int) -> bool:
        return self._types.get(index, {str}) <= {int, float, Decimal, type(None)}

    def _id_type(self, index: int) -> str | None:
        types = self._types.get(index, set()) - {type(None)}
        return "text" if types == {str} else "uuid" if types == {UUID} else None

    def _batches(
        self,
        engine: Engine,
        columns: dict[str | int, ForeignColumn],
        selection: Relation | None = None,
    ) -> Iterator[Columns]:
        relation, rows = selection or self.relation, 0
        with closing(self.database.stream(relation, list(columns.values()))) as stream:
            for values in stream:
                rows += len(values[0])
                engine.listener.progress("reading", f"{rows:,} rows")
                yield dict(zip(columns, values, strict=True))
        if not selection:  # or else the whole table may yet be needed
            self.database.close()

    def _edge_batches(
        self, engine: Engine, roles: Roles, condition: str | None, types: LabelTypes
    ) -> Iterator[EdgeBatch]:
        readers = {role: ValueReader(role, roles) for role in roles.measures}
        used = [*roles.ends["source"], *roles.ends["target"], *roles.measures.values()]
        used += [*filter(None, [roles.direction]), *roles.details.values()]
        columns: dict[str | int, ForeignColumn] = {x.name: self._columns[x.index] for x in used}
        if (time := roles.measures.get("time")) and time.declared.is_time:
            columns[time.name] = columns[time.name]._replace(conversion="seconds")
        columns |= {column.index: self._columns[column.index] for column in roles.kept}
        selection, done = None, 0
        if condition:
            place = _PLACE if needs_row_numbers(roles) else None
            names = dict.fromkeys(column.name for column in (*used, *roles.kept, *roles.tested))
            given = {"names": names, "place": place, "condition": Code(condition)}
            query = FILTERS_SQL.meeting_elsewhere(relation=self.relation, alias=self.stem, **given)
            selection = checked(self.database, query, self.sample.names)
            if place:
                columns[place] = self._columns[0]._replace(name=place, conversion=None)
        for batch in self._batches(engine, columns, selection):
            source, target = (self._labels(batch, roles, role, types) for role in roles.ends)
            numbers = [self._numbers(batch, roles, *each) for each in readers.items()]
            if roles.direction:
                words = (cell_text(value).lower() for value in batch[roles.direction.name])
                numbers.append(np.array([IS_UNDIRECTED.get(word, 0) for word in words], float))
            details = {
                role: read_detail(role, list(map(as_text, batch[column.name])))
                for role, column in roles.details.items()
            }
            places = range(done + 1, done + len(source) + 1)
            done += len(source)
            if _has_places(roles):
                details["place"] = np.array(batch.get(_PLACE, places), np.int64)
            yield EdgeBatch(source, target, tuple(numbers), details, _kept(batch, roles))

    def _labels(self, batch: Columns, roles: Roles, role: str, types: LabelTypes) -> Labels:
        values, *more = (batch[column.name] for column in roles.ends[role])
        if more:
            parts = [list(map(as_shortest_text, part)) for part in (values, *more)]
            ids = zip(joined_ids(parts), *parts, strict=True)
            values = [label if all(row) else "" for label, *row in ids]
        elif role in roles.lists:
            values = list(map(as_list_text, values))
        try:
            return types.convert(values)
        except ValueError:
            raise InputError(
                f"In {self.title}, a label holds a NUL character, which no label may. "
                f"Leave it out with {ref('query')}."
            ) from None

    def _numbers(self, batch: Columns, roles: Roles, role: str, reader: ValueReader) -> Numbers:
        if role in roles.measures:
            column = roles.measures[role]
            values = batch[column.name]
            # MySQL's time of day comes as a span, which is no time for an edge.
            is_text = reader.reads_dates or (role == "time" and column.kind is Kind.CLOCK_TIMES)
            numbers = as_numbers(values) if column.declared.is_time or not is_text else None
            if numbers is not None:
                return numbers
            texts = [cell_text(value).strip() for value in values]
            try:
                return reader.parse_with_gaps(texts)
            except BadValue as bad:
                self._give_up(roles, role, texts, bad)
        return np.zeros(len(next(iter(batch.values()))))


def _has_places(roles: Roles) -> bool:
    return roles.may_have_events or roles.is_sequence


def _kept(batch: Columns, roles: Roles) -> dict[str, Any]:
    if not roles.kept:
        return {}
    from graphminer.readers.frames.conversion import batch_of  # it brings in Arrow

    typed = batch_of((column.name, list(batch[column.index])) for column in roles.kept)
    return dict(zip(typed.schema.names, typed.columns, strict=True))


def _sampled(value: Any) -> str:
    is_binary = isinstance(value, bytes | bytearray | memoryview)
    return (as_text(value[:500]) if is_binary else cell_text(value))[:1000]
