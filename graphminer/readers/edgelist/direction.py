"""What an edge list itself says of its direction: KONECT's header, SNAP's, and Gephi's Type."""

import re
from collections.abc import Iterator
from itertools import compress

import numpy as np

from graphminer.readers.columns import find_named
from graphminer.readers.edgelist.blocks import Block
from graphminer.readers.edgelist.delimited import Table
from graphminer.readers.io.source import shown
from graphminer.readers.model import EdgeBatch, Labels, Layout

_KONECT = re.compile(r"%\s*(?P<structure>sym|asym|bip)\b\s*(?P<weights>\w*)")
_SNAP_UNDIRECTED = re.compile(r"#\s*Undirected graph\b", re.IGNORECASE)
_IS_UNDIRECTED = {"directed": False, "undirected": True, "mutual": True, "": False}
_MIXED = "The graph is mixed: each undirected edge became two directed ones."


class Direction:
    """Writes what the file declares into the layout, and makes the edges agree with it."""

    def __init__(self, table: Table, names: list[str], layout: Layout) -> None:
        self._layout = layout
        konect = _KONECT.match(table.comments[0]) if table.comments else None
        self.konect = konect is not None
        self._bipartite = konect is not None and konect["structure"] == "bip"
        if konect:
            layout.format = f"KONECT {layout.format}"
            layout.undirected = konect["structure"] != "asym"
        else:
            layout.undirected = any(map(_SNAP_UNDIRECTED.match, table.comments))
        if self._bipartite:
            layout.notes.append("The graph is bipartite: its nodes are left:ID and right:ID.")
        if konect and konect["weights"] == "dynamic":
            layout.warnings.append(
                "The file logs edges being added and removed. Every line counts as an edge."
            )

        self.column = find_named(names, ["type", "edgetype", "direction"])
        types = set() if self.column is None else set(map(str.lower, table.values(self.column)))
        if types and types <= _IS_UNDIRECTED.keys():
            layout.undirected = "directed" not in types
        else:
            self.column = None

    @property
    def changes_edges(self) -> bool:
        return self._bipartite or self.column is not None

    def apply(self, block: Block, batch: EdgeBatch) -> Iterator[EdgeBatch]:
        if self._bipartite:
            left = [f"left:{label}" for label in _as_texts(batch.source)]
            right = [f"right:{label}" for label in _as_texts(batch.target)]
            batch = EdgeBatch(left, right, batch.numbers)
        yield batch
        if self.column is not None:
            undirected = self._read_types(block, self.column)
            if not self._layout.undirected and any(undirected):
                if _MIXED not in self._layout.notes:
                    self._layout.notes.append(_MIXED)
                yield from _reversed(batch, undirected)

    def _read_types(self, block: Block, column: int) -> list[bool]:
        """For each row, whether it is marked undirected."""
        types = block.texts(column)
        for name in dict.fromkeys(types):
            # By now, the undirected edges above have gone by without their way back.
            too_late = self._layout.undirected and name.lower() == "directed"
            if too_late or name.lower() not in _IS_UNDIRECTED:
                raise block.error(
                    types.index(name),
                    f"the type {shown(name)} does not fit the lines above. Use Directed or "
                    "Undirected, and in a mixed graph put a directed edge first.",
                )
        return [_IS_UNDIRECTED[name.lower()] for name in types]


def _reversed(batch: EdgeBatch, chosen: list[bool]) -> Iterator[EdgeBatch]:
    source, target = _as_texts(batch.source), _as_texts(batch.target)
    keep = [is_chosen and a != b for is_chosen, a, b in zip(chosen, source, target, strict=True)]
    if any(keep):
        numbers = tuple(values[np.array(keep)] for values in batch.numbers)
        yield EdgeBatch(list(compress(target, keep)), list(compress(source, keep)), numbers)


def _as_texts(labels: Labels) -> list[str]:
    return labels if isinstance(labels, list) else list(map(str, labels.tolist()))
