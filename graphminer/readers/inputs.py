"""Reads whatever a path stands for as one graph: a file, an archive, a folder or a pattern."""

from dataclasses import replace
from importlib import import_module
from pathlib import Path

import numpy as np

from graphminer.core.errors import InputError, UsageError
from graphminer.core.events import Listener
from graphminer.core.messages import ref
from graphminer.readers.base import Reader
from graphminer.readers.edgelist.reader import DelimitedReader
from graphminer.readers.formats import FORMATS
from graphminer.readers.io.file_names import listed
from graphminer.readers.io.paths import graph_paths
from graphminer.readers.io.signatures import recognise, table_format
from graphminer.readers.io.source import InputSource, JoinedSource, NoRows, shown
from graphminer.readers.model import Batches, EdgeBatch, GraphStream, Layout, NodeBatch, ReadOptions
from graphminer.readers.sizes import parquet_rows

_TABLES = ("edgelist", "parquet", "xlsx", "jsonl")
# In the other formats, ids may mean something else in each file.
_JOINABLE = (*_TABLES, "adjlist", "sif")


def read_graph(path: str, options: ReadOptions, listener: Listener) -> GraphStream:
    """Start to read a graph. The path "-" is standard input."""
    paths = graph_paths(path)
    names = listed([Path(each).name for each in paths], most=3)
    if not paths[1:]:
        stream = _read_file(paths[0], options, listener)
        if paths[0] != path:
            stream.layout.notes.insert(0, f"The graph is read from {names}.")
        return stream
    kind = _shared_format(paths, options)
    if kind == "parquet":
        # Spark writes a part for an empty partition too. The reader explains a damaged one.
        paths = [each for each in paths if parquet_rows(each) != 0] or paths
    if kind == "edgelist":
        stream = DelimitedReader(JoinedSource(path, paths), options, listener).open()
    else:
        layout = Layout("")
        stream = GraphStream(_one_by_one(path, paths, options, listener, layout), layout)
    stream.layout.notes.insert(0, f"{len(paths):,} files are read as one graph: {names}.")
    return stream


def _read_file(path: str, options: ReadOptions, listener: Listener) -> GraphStream:
    asked = options.input_format
    if asked is not None and asked not in FORMATS:
        raise UsageError(
            f"{ref('input_format', shown(asked))} is not supported. Choose from: "
            f"{', '.join(FORMATS)}."
        )
    source = InputSource(path)
    name = asked or recognise(source)
    if options.sheet is not None and recognise(source) != "xlsx":
        raise UsageError(
            f"{ref('sheet')} is for Excel workbooks, and {source.name} is none. Omit it."
        )
    if options.reshapes and name not in _TABLES:
        raise UsageError(
            f"{ref('sequence' if options.split is None else 'split')} is for a table with columns, "
            f"and {source.name} has the format {name}. Leave it out, or pass "
            f"{ref(input_format='edgelist')} if it is a table."
        )
    module, class_name = (FORMATS[name] or FORMATS[table_format(source)]).split(":")
    reader: type[Reader] = getattr(import_module(module, "graphminer.readers.formats"), class_name)
    return reader(source, options, listener).open()


def _shared_format(paths: list[str], options: ReadOptions) -> str:
    sources = (source for source in map(InputSource, paths) if source.head)
    found = {options.input_format or recognise(source): source.name for source in sources}
    (name, path), *others = found.items() or [("edgelist", "")]
    if others:
        raise InputError(
            f"{path} and {others[0][1]} are in different formats, and so no parts of one graph. "
            "Give a pattern that matches only the parts."
        )
    if name not in _JOINABLE:
        raise InputError(
            f"{path} is in the format {name}, which holds a whole graph and cannot be joined to "
            "other files. Name one file, or use gm batch for each in turn."
        )
    return name


def _one_by_one(
    name: str, paths: list[str], options: ReadOptions, listener: Listener, whole: Layout
) -> Batches:
    first, rows = None, 0
    for index, path in enumerate(paths):
        listener.progress("reading", f"file {index + 1:,} of {len(paths):,}", index / len(paths))
        if not InputSource(path).head:
            continue
        try:
            # The part gets a listener of its own, or the progress bar would start again.
            stream = _read_file(path, options, Listener())
            yield from (_numbered_on(batch, rows) for batch in stream.batches)
        except NoRows:
            continue
        part = stream.layout
        rows += part.rows
        if first is None:
            first = path
            vars(whole).update(vars(replace(part, notes=whole.notes, warnings=whole.warnings)))
        _leave_out_disputed(part, whole, options)
        if _meaning(part) != _meaning(whole):
            raise InputError(
                f"{path} has {_meaning(part)[0]}, but {first} has {_meaning(whole)[0]}. Parts must "
                f"agree: choose columns with {ref('source')}, {ref('target')}, {ref('weight')} or "
                f"{ref(unweighted=True)}."
            )
        whole.notes += [note for note in part.notes if note not in whole.notes]
        whole.warnings += [f"{Path(path).name}: {warning}" for warning in part.warnings]
        if part.is_partial:
            whole.is_partial = True
            break
    if first is None:
        raise NoRows(f"No file of {name} has any rows. Check the step that wrote them.")


def _numbered_on(batch: EdgeBatch | NodeBatch, rows: int) -> EdgeBatch | NodeBatch:
    if isinstance(batch, NodeBatch) or not batch.details:
        return batch
    return replace(batch, details={**batch.details, "place": np.add(batch.details["place"], rows)})


def _leave_out_disputed(part: Layout, whole: Layout, options: ReadOptions) -> None:
    """Drop a guessed role on which two parts differ, as when one's dates cannot be read."""
    for role in "time", "amount", "event":
        if getattr(options, role, None) is None and part.titles.get(role) != whole.titles.get(role):
            for layout in part, whole:
                layout.leave_out(role, f"it is not the {role} in every part")
    whole.details = [name for name in whole.details if name in part.details]


def _meaning(layout: Layout) -> tuple[str, dict[str, int]]:
    edges = "undirected edges" if layout.undirected else "edges"
    return f"{edges} with {layout.columns}" if layout.columns else edges, layout.measures
