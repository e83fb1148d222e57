"""What a load would make of an input, from its first rows alone."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import NamedTuple

from graphminer.core.errors import InputError
from graphminer.core.events import Listener
from graphminer.readers.cell_lists import ListSplitter
from graphminer.readers.decisions import check_counted_repeats, settle_sides
from graphminer.readers.edgelist.cells import CellTable, RowSource, in_blocks, read_cells, row_of
from graphminer.readers.inputs import read_graph
from graphminer.readers.io.source import NoRows
from graphminer.readers.model import (
    ENDS,
    LEFT,
    RIGHT,
    Batches,
    ColumnUse,
    EdgeBatch,
    Layout,
    ReadOptions,
)
from graphminer.readers.roles.question import UnclearEnds
from graphminer.readers.roles.sample import SAMPLE_ROWS, Sample

SHOWN_EDGES = 5
# A table's reader stops by itself. This many edges are enough of any other format.
_MAX_READ = 100_000


@dataclass
class Preview:
    layout: Layout
    edges: list[dict[str, str | float]] = field(default_factory=list)
    problem: InputError | None = None  # what would stop a load


class _Edge(NamedTuple):
    source: str
    target: str
    batch: EdgeBatch
    row: int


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
    shape = "baskets" if options.has_baskets else "edgelist"
    options = replace(options, preview=True, header=True, input_format=shape)
    source, header = RowSource(sample.place), row_of(0, sample.names)
    table = CellTable(source, header, rows, in_blocks(source, rows), options.skip_bad_lines)
    layout = Layout(kind, is_partial=len(rows) >= SAMPLE_ROWS)
    declared = [column.declared for column in sample.columns]
    return _preview(read_cells(table, options, Listener(), layout, declared), layout, options)


def _preview(batches: Batches, layout: Layout, options: ReadOptions) -> Preview:
    preview = Preview(layout)
    edges: list[EdgeBatch] = []
    try:
        _read_first(batches, edges, layout, options)
        if options.min_weight is not None and "weight" not in layout.measures:
            has_repeats = layout.is_partial or _has_repeats(edges)
            check_counted_repeats(
                options.min_weight, has_repeats and not options.unweighted, layout
            )
    except UnclearEnds as question:
        layout.uses, preview.problem = list(question.uses), question
    except InputError as error:
        if not layout.uses:
            raise
        preview.problem = error
    if not layout.uses:
        roles = ["source", "target", *layout.measures]
        layout.uses = [ColumnUse(role, role, "the format says so") for role in roles]
    if options.sequence is not None:
        layout.note("No edges are shown, since only all rows tell which one comes next.")
    elif edges:
        rows = list(_rows(edges, layout, ListSplitter(options.split_on)))
        settle_sides(layout, options.bipartite, lambda: _label_at_both_ends(rows))
        preview.edges = _first_edges(rows, layout)
    if layout.is_partial and not preview.problem:
        layout.note("Only the first rows were read. Later ones may change what a load does.")
    return preview


def _read_first(
    batches: Batches, edges: list[EdgeBatch], layout: Layout, options: ReadOptions
) -> None:
    """Add the first batches of edges to a list, which keeps them if a later row is bad."""
    for batch in batches:
        if sum(len(each.source) for each in edges) > _MAX_READ:
            layout.is_partial = True
            break
        if isinstance(batch, EdgeBatch) and len(batch.source):
            edges.append(batch)
    if isinstance(batches, Generator):
        batches.close()  # a table's reader concludes its layout then
    if layout.is_partial and not layout.uses and edges[0].numbers and not options.unweighted:
        layout.measures["weight"] = 0  # the likeliest meaning; the format tells only at its end


def _has_repeats(edges: Sequence[EdgeBatch]) -> bool:
    rows = (row for batch in edges for row in zip(batch.source, batch.target, strict=True))
    pairs = [(str(source), str(target)) for source, target in rows]
    return len(set(pairs)) < len(pairs)


def _rows(edges: Sequence[EdgeBatch], layout: Layout, splitter: ListSplitter) -> Iterator[_Edge]:
    def labels(cell: object, end: str) -> list[str]:
        return splitter.readable_members(str(cell)) if end in layout.lists else [str(cell)]

    for batch in edges:
        for row, ends in enumerate(zip(batch.source, batch.target, strict=True)):
            for source, target in product(*map(labels, ends, ENDS)):
                yield _Edge(source, target, batch, row)


def _label_at_both_ends(rows: Sequence[_Edge]) -> str | None:
    return min({row.source for row in rows} & {row.target for row in rows}, default=None)


def _first_edges(rows: Sequence[_Edge], layout: Layout) -> list[dict[str, str | float]]:
    left, right = (LEFT, RIGHT) if layout.bipartite else ("", "")
    return [
        {"source": left + source, "target": right + target}
        | {role: float(batch.numbers[index][row]) for role, index in layout.measures.items()}
        for source, target, batch, row in rows[:SHOWN_EDGES]
    ]
