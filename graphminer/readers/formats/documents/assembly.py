"""Turns the records of a GML, GraphML or GEXF file into batches."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice
from tempfile import SpooledTemporaryFile

from graphminer.errors import InputError
from graphminer.events import Listener
from graphminer.readers.columns import choose_columns
from graphminer.readers.edgelist.cells import CellTable, in_blocks, read_cells, row_of
from graphminer.readers.edgelist.delimited import SAMPLE_LINES
from graphminer.readers.edgelist.heading import Heading
from graphminer.readers.edgelist.line_split import Row
from graphminer.readers.formats.documents.naming import name_nodes
from graphminer.readers.formats.documents.records import Records
from graphminer.readers.io.source import Source, shown
from graphminer.readers.model import EdgeBatch, Layout, NodeBatch, Reading, ReadOptions
from graphminer.readers.numbers import is_number

_SPOOL_BYTES = 16 << 20
_BATCH_NODES = 100_000
_MAX_LISTED = 8

# Fills the records, given --encoding, and pauses now and then for the progress bar.
Parse = Callable[[Records, str | None], Iterator[None]]


def read_document(
    kind: str, parse: Parse, source: Source, options: ReadOptions, listener: Listener
) -> Reading:
    layout = Layout(kind)

    def batches() -> Iterator[EdgeBatch | NodeBatch]:
        with SpooledTemporaryFile(_SPOOL_BYTES) as spool:
            records = Records(source, layout, spool)
            for _ in parse(records, options.encoding):
                listener.progress("reading", f"{records.edge_count:,} edges", source.fraction)
            if not records.ids and not records.edge_count:
                raise InputError(f"{source.name} has an empty graph. Check the step that wrote it.")
            names = name_nodes(records)
            nodes = iter(names.values())
            while some := list(islice(nodes, _BATCH_NODES)):
                yield NodeBatch(some)
            yield from _edges(records, names, options, listener)

    return Reading(batches(), layout)


def _edges(
    records: Records, names: dict[str, str], options: ReadOptions, listener: Listener
) -> Iterator[EdgeBatch]:
    kinds = {records.directed if own is None else own for own in records.directions}
    if mixed := len(kinds) > 1:
        records.note("The graph is mixed: each undirected edge became two directed ones.")
    if records.edge_count:
        chosen = _choose_attributes(records, options)
        rows = _rows(records, names, chosen, mixed)
        sample = list(islice(rows, SAMPLE_LINES))
        heading = Heading([], row_of(0, ["source", "target", *chosen.values()]), sample)
        table = CellTable(
            records.source, heading, in_blocks(records.source, chain(sample, rows)), options
        )
        settled = replace(
            options,
            header=True,
            source=1,
            target=2,
            weight=3 if options.weight is not None and "weight" in chosen else None,
            time=2 + len(chosen) if options.time is not None else None,
        )
        yield from read_cells(table, settled, listener, records.layout)
    records.layout.undirected = True not in (kinds or {records.directed})


def _choose_attributes(records: Records, options: ReadOptions) -> dict[str, str]:
    """The attributes that hold the weight and the time, by their role."""
    if options.source is not None or options.target is not None:
        records.warn(f"--source and --target do not apply to {records.layout.format}.")
    attributes = list(dict.fromkeys([*records.attributes, *records.defaults]))
    titles = ["source", "target", *attributes]
    columns = choose_columns(titles, replace(options, source=1, target=2), records.source.name)
    roles = {"weight": columns.weight, "time": columns.time}
    chosen = {role: titles[column] for role, column in roles.items() if column is not None}
    if options.weight is None and "weight" in chosen and _holds_words(records, chosen["weight"]):
        del chosen["weight"]

    if weight := chosen.get("weight"):
        missing = records.edge_count - records.attributes[weight]
        if missing and not records.defaults.get(weight, "").strip():
            records.warn(
                f"Edges with no {shown(weight)} were given the weight 1: {missing:,} of "
                f"{records.edge_count:,}. Pass --unweighted to ignore weights."
            )
            records.defaults[weight] = "1"
    unused = [name for name in attributes if name not in chosen.values()]
    if unused and not options.unweighted:
        more = f" and {len(unused) - _MAX_LISTED} more" if len(unused) > _MAX_LISTED else ""
        records.note(
            f"Edge attributes not used: {', '.join(map(shown, unused[:_MAX_LISTED]))}{more}. "
            "--weight and --time choose among them."
        )
    return chosen


def _holds_words(records: Records, name: str) -> bool:
    """A `value` may well be a word. This is settled before gaps are filled with numbers."""
    given = (edge[-1][name] for batch in records.edges() for edge in batch if name in edge[-1])
    values = [*islice(given, SAMPLE_LINES), records.defaults.get(name, "").strip()]
    return "weight" not in name.lower() and not any(map(is_number, values))


def _rows(
    records: Records, names: dict[str, str], chosen: dict[str, str], mixed: bool
) -> Iterator[Row]:
    defaults = [(name, records.defaults.get(name, "").strip()) for name in chosen.values()]
    for batch in records.edges():
        for line, source, target, directed, values in batch:
            numbers = [values.get(name, default) for name, default in defaults]
            yield row_of(line, [names[source], names[target], *numbers])
            if (
                mixed
                and source != target
                and not (directed or (directed is None and records.directed))
            ):
                yield row_of(line, [names[target], names[source], *numbers])
