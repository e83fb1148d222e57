"""Takes the raw lines from a table or query in the same database."""

from __future__ import annotations

from dataclasses import dataclass

from graphminer.engines.base import Engine
from graphminer.queries import Query, Relation
from graphminer.store.catalog import Origin
from graphminer.store.load.sources import Lines, LoadOptions
from graphminer.store.load.table_rules import TableRules


@dataclass(frozen=True)
class DatabaseSource:
    """A table or a query of the user's."""

    relation: Relation
    kind: str
    place: str
    stem: str
    options: LoadOptions

    def origin(self) -> Origin:
        return Origin(self.kind, self.place)

    def lines(self, engine: Engine) -> Lines:
        columns = engine.columns(self.relation)
        table = self.place if self.kind == "table" else None
        rules = TableRules(table, [column.name for column in columns], self.options)
        roles = {role: columns[index] for role, index in rules.indexes.items()}
        ends = roles["source"], roles["target"]
        as_text = ends[0].type != ends[1].type and not all(end.kind == "integer" for end in ends)
        engine.listener.progress("loading", f"reading {rules.title}")
        edges = engine.snapshot(
            Query("load/table_lines", relation=self.relation, roles=roles, as_text=as_text)
        )
        nulls, unusable = engine.row(Query("load/faults", edges=edges, weighted="weight" in roles))
        rules.check(edges.rows, nulls, unusable, engine.quote)
        return rules.lines(engine, edges)
