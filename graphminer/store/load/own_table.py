"""A table or a query in the engine's own database, whose rows never leave it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from graphminer.core.queries import Code, Name, Query, Relation, SqlFile, Table, select_all
from graphminer.engines.base import Batch, Column, Engine, Kind
from graphminer.readers import IS_UNDIRECTED, SAMPLE_ROWS, BadValue, Roles, ValueReader
from graphminer.store.load.filtering import meeting
from graphminer.store.load.staging import read_texts
from graphminer.store.load.user_table import (
    ListedNodes,
    UserTable,
    attribute_columns,
    needs_row_numbers,
)

TABLES_SQL = SqlFile("store/tables")
NODE_LISTS_SQL = SqlFile("store/node_lists")
_FLOATS = ("real", "float", "double", "double precision")


class OwnTable(UserTable):
    database: Engine

    def copy_edges(self, engine: Engine, roles: Roles, condition: str | None) -> Relation:
        kinds = {role: self._kind_to_copy(roles, role) for role in roles.measures}
        copied = {name: column.index for name, column in roles.details.items()}
        if kinds.get("time") == "text":
            copied.pop("exact_time", None)
        kept = [column.index for column in roles.kept]
        copied |= zip(attribute_columns(len(kept)), kept, strict=True)
        tested = {f"tested{each.index}": each.index for each in roles.tested if condition}
        engine.listener.progress("loading", f"reading {self.title}")
        query = TABLES_SQL.table_lines(
            ends={role: [each.index for each in end] for role, end in roles.ends.items()},
            label_type=self._label_type(roles),
            lists=roles.lists,
            measures={role: (roles.measures[role].index, kinds[role]) for role in kinds},
            copied=copied,
            tested=tested,
            numbered=needs_row_numbers(roles),
            direction=roles.direction and roles.direction.index,
            undirected=[word for word, is_undirected in IS_UNDIRECTED.items() if is_undirected],
        )
        query = self._on_table(query)
        if condition:
            optional = {"place": needs_row_numbers(roles), "undirected": roles.direction}
            columns = [*roles.ends, *kinds, *copied, *filter(optional.get, optional)]
            own = {name: self._columns[index] for name, index in tested.items()}
            typed = {column.name: replace(column, name=name) for name, column in own.items()}
            lines = meeting(engine, query, columns, typed, condition, self.stem, self.sample.names)
        else:
            lines = engine.snapshot(query)
        for role in (role for role, kind in kinds.items() if kind == "text"):
            lines = self._parsed(lines, roles, role)
        return _with_one_number_type(engine, lines)

    def copy_nodes(self, engine: Engine, node: int, attributes: Sequence[int]) -> ListedNodes:
        copied = dict(zip(attribute_columns(len(attributes)), attributes, strict=True))
        query = NODE_LISTS_SQL.table_nodes(node=node, attributes=copied)
        rows = engine.snapshot(self._on_table(query))
        id_name, *names = (self.sample.names[index] for index in (node, *attributes))
        return ListedNodes(self.title, rows, rows.rows, id_name, names)

    def cells(self, engine: Engine) -> Iterator[list[str]]:
        rows = engine.snapshot(self._on_table(TABLES_SQL.table_cells()))
        for batch in engine.stream(select_all(rows)):
            yield from ([cell or "" for cell in row] for row in batch)

    @cached_property
    def _columns(self) -> list[Column]:
        return self.database.columns(self.relation)

    def _on_table(self, query: Query) -> Query:
        aliases = [Name(f"column{index}") for index in range(len(self._columns))]
        return query.with_arguments(relation=self.relation, aliases=aliases, columns=self._columns)

    def _first_rows(self, indexes: Sequence[int]) -> list[list[str]]:
        sampled = [(index, self._columns[index].is_quantity) for index in indexes]
        query = self._on_table(TABLES_SQL.table_sample(sampled=sampled, rows=SAMPLE_ROWS))
        return [[cell or "" for cell in row] for row in self.database.user_rows(query)]

    def _holds_numbers(self, index: int) -> bool:
        return self._columns[index].kind in ("integer", "number")

    def _id_type(self, index: int) -> str | None:
        column = self._columns[index]
        if column.type.text.lower().startswith("uuid"):
            return "uuid"
        return "text" if column.kind == "text" else None

    def _label_type(self, roles: Roles) -> Code | str | None:
        """Choose what to cast both ends to, if they do not share a type and are not numbers."""
        ends = [self._columns[column.index] for end in roles.ends.values() for column in end]
        if len(ends) > 2 or roles.lists or not all(end.is_storable for end in ends):
            return "text"
        if ends[0].type == ends[1].type or all(end.kind in ("integer", "number") for end in ends):
            return None
        for narrow, wide in ends, ends[::-1]:
            types = narrow.type.text.lower(), wide.type.text
            if types == ("cidr", "inet") or (types[0] == "date" and wide.kind == "time"):
                return wide.type
        return "text"

    def _kind_to_copy(self, roles: Roles, role: str) -> Kind:
        """Return `text` where Python has to read the values, by the rules for a file."""
        column = roles.measures[role]
        kind = self._columns[column.index].kind
        if kind == "time" and role == "time":
            return kind
        is_number = kind in ("integer", "number") or column.declared.is_quantity
        return "number" if is_number and not ValueReader(role, roles).reads_dates else "text"

    def _parsed(self, lines: Table, roles: Roles, role: str) -> Table:
        """Turn a column of texts into numbers, reading each distinct text once."""
        engine, reader, texts = self.database, ValueReader(role, roles), list[str]()

        def read(written: list[str]) -> Batch:
            texts[:] = (text.strip() for text in written)
            return [written, reader.parse_with_gaps(texts)]

        try:
            numbers = read_texts(engine, lines, role, {"number": "number"}, read)
        except BadValue as bad:
            self._give_up(roles, role, texts, bad)
            return lines
        columns = [column.name for column in engine.columns(lines)]
        return engine.table(
            TABLES_SQL.parsed(lines=lines, numbers=numbers, role=role, columns=columns)
        )


def _with_one_number_type(engine: Engine, lines: Table) -> Relation:
    """Give numeric ends one type, so that 1, 1.0 and 1.00 are one node."""
    source, target, *others = engine.columns(lines)
    ends = [end.name for end in (source, target) if end.kind == "number"]
    if not ends or not {source.kind, target.kind} <= {"integer", "number"}:
        return lines
    if source.type == target.type and source.type.text.lower() not in _FLOATS:
        return lines  # decimals, which agree already
    (fractions,) = engine.row(TABLES_SQL.fractional_ends(lines=lines, ends=ends))
    if fractions and source.type == target.type:
        return lines
    return TABLES_SQL.numeric_ends(
        lines=lines, are_whole=not fractions, ends=[source, target], others=others
    )
