"""GIM-V for values that settle: only the nodes that changed send in the next round."""

from __future__ import annotations

from typing import TYPE_CHECKING

from graphminer.core.queries import Query, Table

if TYPE_CHECKING:
    from graphminer.store.forms import Forms
    from graphminer.store.tuning import Way

# With fewer senders than one node in this many, looking their edges up beats reading all edges.
_FEW = 20


class Spread:
    """`state` has a row for each node, by `id`; `changed` has those that changed last.

    A round's template gets both, and the matrix as `entries`. It selects the rows that change.
    """

    def __init__(
        self, forms: Forms, way: Way, entries: Table, state: Table, changed: Table
    ) -> None:
        self.state = state
        self.changed = changed
        self.entries = entries
        self.rounds = 0
        self._forms = forms
        self._way = way

    @property
    def done(self) -> bool:
        return not self.changed.rows

    def round(self, query: Query) -> None:
        self.apply(self.changes(query))
        self.rounds += 1

    def changes(self, query: Query) -> Table:
        forms = self._forms
        few = self.changed.rows * _FEW < forms.facts.nodes
        if few:
            forms.index(self.entries, "source", self._way.layout)
            forms.engine.index(self.state, "id")
        tables = {"entries": self.entries, "state": self.state, "changed": self.changed}
        parts = forms.parts if self._way.parallel or not few else []
        return forms.engine.table(query.with_arguments(**tables), parts)

    def apply(self, changed: Table) -> None:
        self.changed = changed
        if changed.rows:
            self.state = self._forms.engine.overlay(self.state, changed, self._forms.parts)
