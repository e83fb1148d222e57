"""A table or a query in the engine's own database, whose rows never leave it."""

from __future__ import annotations

from functools import cached_property

from graphminer.engines.base import Column, Engine, Key, Kind
from graphminer.queries import Code, Name, Query, Relation, Table
from graphminer.readers import SAMPLE_ROWS, BadValue, Roles, ValueReader
from graphminer.store.load.user_table import ListedNodes, UserTable


class OwnTable(UserTable):
    def __init__(self, engine: Engine, relation: Relation, text: str) -> None:
        super().__init__(relation, text)
        self._engine = engine

    def quote(self, name: str) -> str:
        return self._engine.quote(name)

    def copy_edges(self, engine: Engine, roles: Roles, warnings: list[str]) -> Relation:
        kinds = {role: self._kind_to_copy(roles, role) for role in roles.measures}
        aliases = self._aliases
        engine.listener.progress("loading", f"reading {self.title}")
        copied = Query(
            "load/table_lines",
            relation=self.relation,
            aliases=aliases,
            ends={role: [aliases[each.index] for each in end] for role, end in roles.ends.items()},
            label_type=self._label_type(roles),
            measures={role: (aliases[roles.measures[role].index], kinds[role]) for role in kinds},
            direction=roles.direction and aliases[roles.direction.index],
        )
        lines = engine.snapshot(copied)
        for role in (role for role, kind in kinds.items() if kind == "text"):
            lines = self._parsed(lines, roles, role, warnings)
        return lines

    def copy_nodes(self, engine: Engine, id_column: int) -> ListedNodes:
        aliases, names = list(self._aliases), list(self.sample.names)
        node, id_name = aliases.pop(id_column), names.pop(id_column)
        given = {"relation": self.relation, "aliases": self._aliases}
        rows = engine.snapshot(Query("load/table_nodes", node=node, attributes=aliases, **given))
        return ListedNodes(self.title, rows, rows.rows, id_name, names)

    @cached_property
    def _columns(self) -> list[Column]:
        return self._engine.columns(self.relation)

    @property
    def _aliases(self) -> list[Name]:
        return [Name(f"column{index}") for index in range(len(self._columns))]

    def _first_rows(self) -> tuple[list[str], list[bool], list[list[str]]]:
        given = {"relation": self.relation, "aliases": self._aliases}
        rows = self._engine.user_rows(Query("load/table_sample", rows=SAMPLE_ROWS, **given))
        return (
            [column.name for column in self._columns],
            [column.kind == "time" for column in self._columns],
            [[cell or "" for cell in row] for row in rows],
        )

    def _keys(self) -> list[Key]:
        return self._engine.keys(self.relation) if isinstance(self.relation, Table) else []

    def _label_type(self, roles: Roles) -> Code | str | None:
        """What both ends are cast to, if they do not share a type."""
        ends = [self._columns[column.index] for end in roles.ends.values() for column in end]
        if len(ends) > 2:
            return "text"
        if ends[0].type == ends[1].type or all(end.kind == "integer" for end in ends):
            return None
        # A root's gap makes a data frame write the other parents as floats.
        child, parent = ends if roles.parent == "target" else ends[::-1]
        are_floats = roles.parent and (child.kind, parent.kind) == ("integer", "number")
        return child.type if are_floats else "text"

    def _kind_to_copy(self, roles: Roles, role: str) -> Kind:
        """`text` where the driver has to read the values, by the rules of a file."""
        column = roles.measures[role]
        kind = self._columns[column.index].kind
        if kind == "time" and role == "time":
            return kind
        is_number = kind in ("integer", "number") or (kind == "other" and roles.was_asked_for(role))
        return "number" if is_number and not ValueReader(role, column).reads_dates else "text"

    def _parsed(self, lines: Table, roles: Roles, role: str, warnings: list[str]) -> Table:
        """The lines with a column of texts as numbers. Each different text is read once."""
        engine, reader = self._engine, ValueReader(role, roles.measures[role])
        shape: dict[str, Kind] = {"written": "text", "number": "number"}
        numbers = engine.ingest(shape, [])
        for batch in engine.stream(Query("load/texts", lines=lines, role=role)):
            texts = [text.strip() for (text,) in batch]
            try:
                values = reader.parse_with_gaps(texts)
            except BadValue as bad:
                warnings.append(self._give_up(roles, role, texts, bad))
                return lines
            engine.ingest(shape, [[[text for (text,) in batch], values]], numbers)
        columns = [column.name for column in engine.columns(lines)]
        return engine.table(
            Query("load/parsed", lines=lines, numbers=numbers, role=role, columns=columns)
        )
