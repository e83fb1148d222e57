"""What a load would make of an input, from its first rows alone."""

from dataclasses import dataclass, field, replace

from graphminer.core.errors import InputError
from graphminer.core.events import Listener
from graphminer.readers.edgelist.cells import CellTable, RowSource, read_cells, row_of
from graphminer.readers.inputs import read_graph
from graphminer.readers.io.source import NoRows
from graphminer.readers.model import (
    LEFT,
    RIGHT,
    Batches,
    ColumnUse,
    EdgeBatch,
    Layout,
    ReadOptions,
    Sides,
)
from graphminer.readers.roles.question import UnclearEnds
from graphminer.readers.roles.sample import Sample

SHOWN_EDGES = 5
# A format with no columns to choose says what its numbers are only at its end.
_MAX_READ = 100_000


@dataclass
class Preview:
    layout: Layout
    edges: list[dict[str, str | float]] = field(default_factory=list)
    problem: InputError | None = None  # what would stop a load


def preview_file(path: str, options: ReadOptions) -> Preview:
    """Preview a file. Raise InputError only if not even the columns can be told."""
    try:
        stream = read_graph(path, replace(options, preview=True), Listener())
    except UnclearEnds as question:
        return Preview(Layout("edge list", uses=list(question.uses)), problem=question)
    return _preview(stream.batches, stream.layout, options)


def preview_sample(kind: str, sample: Sample, options: ReadOptions) -> Preview:
    """Preview a table or a query in a database, as `kind` says."""
    cells = zip(*(column.cells for column in sample.columns), strict=True)
    if not (rows := [row_of(number, list(row)) for number, row in enumerate(cells, 1)]):
        raise NoRows(f"There are no rows in {sample.place}.")
    options = replace(options, preview=True, header=True, input_format="edgelist")
    table = CellTable(
        RowSource(sample.place), row_of(0, sample.names), rows, [], options.skip_bad_lines
    )
    layout, declared = Layout(kind), [column.declared for column in sample.columns]
    return _preview(read_cells(table, options, Listener(), layout, declared), layout, options)


def _preview(batches: Batches, layout: Layout, options: ReadOptions) -> Preview:
    preview = Preview(layout)
    first, read = None, 0
    try:
        for batch in batches:
            if isinstance(batch, EdgeBatch):
                first = first or batch
            read += len(batch.source if isinstance(batch, EdgeBatch) else batch.nodes)
            if read > _MAX_READ and first:
                if first.numbers and not options.unweighted:
                    layout.weight = 0
                break
    except UnclearEnds as question:
        layout.uses, preview.problem = list(question.uses), question
    except InputError as error:
        if not layout.uses:
            raise
        preview.problem = error
    if not layout.uses:
        roles = ["source", "target", *layout.measures]
        layout.uses = [ColumnUse(role, role, "the format says so") for role in roles]
    if first:
        preview.edges = _first_edges(first, layout, options)
    return preview


def _first_edges(
    batch: EdgeBatch, layout: Layout, options: ReadOptions
) -> list[dict[str, str | float]]:
    apart = layout.bipartite and options.bipartite is not False
    if layout.sides is Sides.TWO and options.bipartite is None:
        apart = not set(map(str, batch.source)).isdisjoint(map(str, batch.target))
        layout.note(
            "The ends are two kinds of thing, so equal ids are kept apart as left:ID and right:ID."
        )
    left, right = (LEFT, RIGHT) if apart else ("", "")
    return [
        {"source": f"{left}{batch.source[row]}", "target": f"{right}{batch.target[row]}"}
        | {role: float(batch.numbers[index][row]) for role, index in layout.measures.items()}
        for row in range(min(SHOWN_EDGES, len(batch.source)))
    ]
