"""A table or a query in the engine's own database, whose rows never leave it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

from graphminer.core.queries import Code, Name, Query, Relation, SqlFile, Table
from graphminer.engines.base import Column, Engine, Key, Kind
from graphminer.readers import IS_UNDIRECTED, SAMPLE_ROWS, BadValue, Declared, Roles, ValueReader
from graphminer.store.load.numeric_ends import with_equal_numbers_joined
from graphminer.store.load.user_table import ListedNodes, UserTable

TABLES_SQL = SqlFile("store/tables")
NODE_LISTS_SQL = SqlFile("store/node_lists")


class OwnTable(UserTable):
    def __init__(self, engine: Engine, relation: Relation, text: str) -> None:
        super().__init__(relation, text)
        self._engine = engine

    def quote(self, name: str) -> str:
        return self._engine.quote(name)

    def copy_edges(self, engine: Engine, roles: Roles, warnings: list[str]) -> Relation:
        kinds = {role: self._kind_to_copy(roles, role) for role in roles.measures}
        engine.listener.progress("loading", f"reading {self.title}")
        copied = self._query(
            TABLES_SQL.table_lines(
                ends={role: [each.index for each in end] for role, end in roles.ends.items()},
                label_type=self._label_type(roles),
                measures={role: (roles.measures[role].index, kinds[role]) for role in kinds},
                direction=roles.direction and roles.direction.index,
                undirected=[word for word, is_undirected in IS_UNDIRECTED.items() if is_undirected],
            )
        )
        lines = engine.snapshot(copied)
        for role in (role for role, kind in kinds.items() if kind == "text"):
            lines = self._parsed(lines, roles, role, warnings)
        return with_equal_numbers_joined(engine, lines)

    def copy_nodes(self, engine: Engine, node: int, attributes: Sequence[int]) -> ListedNodes:
        rows = engine.snapshot(
            self._query(NODE_LISTS_SQL.table_nodes(node=node, attributes=attributes))
        )
        names = self.sample.names
        return ListedNodes(
            self.title, rows, rows.rows, names[node], [names[at] for at in attributes]
        )

    @cached_property
    def _columns(self) -> list[Column]:
        return self._engine.columns(self.relation)

    def _query(self, query: Query) -> Query:
        aliases = [Name(f"column{index}") for index in range(len(self._columns))]
        given = {"relation": self.relation, "aliases": aliases, "columns": self._columns}
        return query.with_arguments(**given)

    @cached_property
    def _described(self) -> list[tuple[str, Declared]]:
        return [
            (each.name, Declared(each.kind == "time", is_quantity=_is_quantity(each)))
            for each in self._columns
        ]

    def _first_rows(self, indexes: Sequence[int]) -> list[list[str]]:
        sampled = [(index, _is_quantity(self._columns[index])) for index in indexes]
        query = self._query(TABLES_SQL.table_sample(sampled=sampled, rows=SAMPLE_ROWS))
        return [[cell or "" for cell in row] for row in self._engine.user_rows(query)]

    def _hides_rows(self) -> bool:
        return self._engine.hides_rows(self.relation)

    def _keys(self) -> list[Key]:
        return self._engine.keys(self.relation) if isinstance(self.relation, Table) else []

    def _label_type(self, roles: Roles) -> Code | str | None:
        """What both ends are cast to, if they do not share a type and are not numbers."""
        ends = [self._columns[column.index] for end in roles.ends.values() for column in end]
        if len(ends) > 2 or not all(end.is_storable for end in ends):
            return "text"
        if ends[0].type == ends[1].type or all(end.kind in ("integer", "number") for end in ends):
            return None
        for narrow, wide in ends, ends[::-1]:
            types = narrow.type.text.lower(), wide.type.text
            if types == ("cidr", "inet") or (types[0] == "date" and wide.kind == "time"):
                return wide.type
        return "text"

    def _kind_to_copy(self, roles: Roles, role: str) -> Kind:
        """`text` where the driver has to read the values, by the rules of a file."""
        column = roles.measures[role]
        kind = self._columns[column.index].kind
        if kind == "time" and role == "time":
            return kind
        is_number = kind in ("integer", "number") or column.declared.is_quantity
        return "number" if is_number and not ValueReader(role, column).reads_dates else "text"

    def _parsed(self, lines: Table, roles: Roles, role: str, warnings: list[str]) -> Table:
        """The lines with a column of texts as numbers. Each different text is read once."""
        engine, reader = self._engine, ValueReader(role, roles.measures[role])
        shape: dict[str, Kind] = {"written": "text", "number": "number"}
        numbers = engine.ingest(shape, [])
        for batch in engine.stream(TABLES_SQL.texts(lines=lines, role=role)):
            texts = [text.strip() for (text,) in batch]
            try:
                values = reader.parse_with_gaps(texts)
            except BadValue as bad:
                warnings.append(self._give_up(roles, role, texts, bad))
                return lines
            engine.ingest(shape, [[[text for (text,) in batch], values]], numbers)
        columns = [column.name for column in engine.columns(lines)]
        return engine.table(
            TABLES_SQL.parsed(lines=lines, numbers=numbers, role=role, columns=columns)
        )


def _is_quantity(column: Column) -> bool:
    return column.type.text.lower().startswith(("money", "interval"))
