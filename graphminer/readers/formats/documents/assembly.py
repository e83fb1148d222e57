"""Turns the records of a GML, GraphML or GEXF file into batches."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, islice
from tempfile import SpooledTemporaryFile
from typing import Any

from graphminer.core.errors import InputError, UsageError
from graphminer.core.events import Listener
from graphminer.readers.edgelist.cells import CellTable, in_blocks, read_cells, row_of
from graphminer.readers.edgelist.delimited import SAMPLE_LINES
from graphminer.readers.edgelist.heading import Heading
from graphminer.readers.edgelist.line_split import Row
from graphminer.readers.formats.documents.naming import name_nodes
from graphminer.readers.formats.documents.records import Records
from graphminer.readers.io.source import Source, shown
from graphminer.readers.model import ColumnUse, EdgeBatch, Layout, NodeBatch, Reading, ReadOptions
from graphminer.readers.roles.asked import asked_columns
from graphminer.readers.roles.measures import choose_measures
from graphminer.readers.roles.sample import Sample, SampledColumn
from graphminer.readers.roles.shapes import MIXED

_SPOOL_BYTES = 16 << 20
_BATCH_NODES = 100_000
_MAX_LISTED = 8
_PREVIEW_PAUSES = 2

# Fills the records, given --encoding, and pauses now and then for the progress bar.
Parse = Callable[[Records, str | None], Iterator[None]]


def read_document(
    kind: str, parse: Parse, source: Source, options: ReadOptions, listener: Listener
) -> Reading:
    if options.bipartite:
        raise UsageError(f"--bipartite does not apply to {kind}, which declares each node once.")
    layout = Layout(kind)

    def batches() -> Iterator[EdgeBatch | NodeBatch]:
        with SpooledTemporaryFile(_SPOOL_BYTES) as spool:
            records = Records(source, layout, spool)
            pauses = _PREVIEW_PAUSES if options.preview else None
            for _ in islice(parse(records, options.encoding), pauses):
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
) -> Iterator[EdgeBatch | NodeBatch]:
    kinds = {records.directed if own is None else own for own in records.directions}
    if mixed := len(kinds) > 1:
        records.note(MIXED)
    layout, chosen = records.layout, {}
    direction_stated = layout.direction_stated
    if records.edge_count:
        chosen = _choose_attributes(records, options)
        rows = _rows(records, names, chosen, mixed)
        sample = list(islice(rows, SAMPLE_LINES))
        heading = Heading([], row_of(0, ["source", "target", *chosen.values()]), sample)
        table = CellTable(
            records.source, heading, in_blocks(records.source, chain(sample, rows)), options
        )
        # Those that were guessed are guessed again, so that a flaw in them is no error.
        asked: dict[str, Any] = {
            role: 3 + list(chosen).index(role) if role in chosen and was is not None else None
            for role, was in _measures(options).items()
        }
        settled = replace(options, header=True, source=1, target=2, **asked)
        yield from read_cells(table, settled, listener, layout)
    layout.undirected = True not in (kinds or {records.directed})
    layout.direction_stated, layout.ends = direction_stated, None
    layout.uses = [
        *(ColumnUse(role, role, "the format says so") for role in ("source", "target")),
        *layout.uses[2:],
        *(
            ColumnUse(name, "unused", "it is another attribute of the edges")
            for name in records.attributes
            if name not in chosen.values()
        ),
    ]


def _measures(options: ReadOptions) -> dict[str, Any]:
    return {"weight": options.weight, "length": options.length, "time": options.time}


def _choose_attributes(records: Records, options: ReadOptions) -> dict[str, str]:
    """The attributes that hold the weight, the length and the time, by their role."""
    if options.source is not None or options.target is not None:
        records.warn(f"--source and --target do not apply to {records.layout.format}.")
    attributes = list(dict.fromkeys([*records.attributes, *records.defaults]))
    sample = _sample(records, attributes)
    asked = asked_columns(sample.names, replace(options, source=1, target=2), sample.place)
    measures = choose_measures(sample, sample.columns[:2], asked, options)
    chosen = {role: column.name for role, (column, _) in measures.items()}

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
            "--weight, --length and --time choose among them."
        )
    return chosen


def _sample(records: Records, attributes: list[str]) -> Sample:
    """The first values of each attribute, wherever they are, and before gaps are filled."""
    values = {name: [records.defaults.get(name, "").strip()] for name in attributes}
    missing = {name: min(count, SAMPLE_LINES) for name, count in records.attributes.items()}
    for *_, given in chain.from_iterable(records.edges()):
        for name in missing.keys() & given.keys():
            values[name].append(given[name])
            missing[name] -= 1
            if not missing[name]:
                del missing[name]
        if not missing:
            break
    cells = [("source", []), ("target", []), *values.items()]
    columns = [SampledColumn(index, *column) for index, column in enumerate(cells)]
    return Sample(records.source.name, columns)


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
