"""The rules for edges in a table or query, whichever database holds it."""

from collections.abc import Callable, Sequence

from graphminer import readers
from graphminer.engines.base import Engine
from graphminer.errors import InputError
from graphminer.queries import Query, Relation
from graphminer.readers import Layout
from graphminer.store.load.sources import Lines, LoadOptions
from graphminer.store.load.staging import extra_nodes, stage


class TableRules:
    """`table` is the name as its database writes it, or None for a query."""

    def __init__(self, table: str | None, names: Sequence[str], options: LoadOptions) -> None:
        self.title = f"table {table}" if table else "the query"
        self._table = table
        self._options = options
        chosen = readers.choose_columns(names, options.read, self.title)
        indexes = {role: getattr(chosen, role) for role in ("source", "target", "weight", "time")}
        self.indexes: dict[str, int] = {r: i for r, i in indexes.items() if i is not None}
        self.names = {role: names[index] for role, index in self.indexes.items()}

    def check(self, rows: int, nulls: int, unusable: int, quote: Callable[[str], str]) -> None:
        """Takes the counts of all rows, of those with a NULL, and of those with a bad weight."""
        if not rows and not self._options.nodes:
            raise InputError(f"There are no rows in {self.title}, so there is no graph to load.")
        needed = [name for role, name in self.names.items() if role != "time"]
        if nulls:
            test = " AND ".join(f"{quote(name)} IS NOT NULL" for name in needed)
            raise InputError(
                f"In {self.title}, {_rows(nulls)} NULL in {' or '.join(needed)}. To leave them "
                f"out, use --query 'SELECT * FROM {self._table or '(...) AS edges'} WHERE {test}'."
            )
        if unusable:
            raise InputError(
                f"In {self.title}, {_rows(unusable)} a negative, infinite or NaN weight in "
                f"{needed[-1]}. Leave them out with --query, or ignore weights with --unweighted."
            )

    def lines(self, engine: Engine, edges: Relation) -> Lines:
        label_type = engine.columns(edges)[0].type
        nodes: list[Relation] = [
            Query("load/declared_nodes", table=table, as_text=True, type=label_type)
            for table in stage(engine, extra_nodes(engine, self._options)).values()
        ]
        columns = ", ".join(f"{role} = {name}" for role, name in self.names.items())
        layout = Layout("table" if self._table else "query", columns)
        return Lines(edges, layout, "weight" in self.names, "time" in self.names, nodes)


def _rows(count: int) -> str:
    return "1 row has" if count == 1 else f"{count:,} rows have"
