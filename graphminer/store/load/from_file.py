"""Gets a file into the database, as raw lines."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

from graphminer import readers
from graphminer.core.errors import DatabaseError
from graphminer.core.queries import Relation, SqlFile
from graphminer.engines.base import Engine
from graphminer.store.catalog import Origin
from graphminer.store.load.disk import DiskCheck
from graphminer.store.load.own_columns import Stager
from graphminer.store.load.sources import LoadOptions, RawEdges
from graphminer.store.load.staging import Shape, number_column, staged_edges

SQL = SqlFile("store/files")
# A fingerprint has others only where they are set, so that it still equals one of format 1.
_FIRST_OPTIONS = (
    *("input_format", "delim", "encoding", "header", "source", "target", "weight", "time"),
    *("unweighted", "skip_bad_lines"),
)


class FileSource:
    def __init__(self, path: str, options: LoadOptions) -> None:
        self.path, self.options, self.stem = path, options, readers.stem(path)

    def origin(self) -> Origin:
        place = self.path if self.path == "-" else str(Path(self.path).resolve())
        prints = [readers.fingerprint(self.path)]
        if nodes := self.options.nodes:
            is_file = isinstance(nodes, str)
            prints.append(readers.fingerprint(str(nodes), node_lists=True) if is_file else None)
        given = self.options.as_keywords()
        options = {
            name: value
            for name, value in asdict(self.options.read).items()
            if name in given or name in _FIRST_OPTIONS
        }
        recipe = json.dumps([prints, self.options.directed, options])
        return Origin("file", place, recipe if all(prints) else None)

    def locator(self) -> dict[str, Any]:
        # A link is not resolved, since it may lead to another file each day.
        return {} if self.path == "-" else {"path": str(Path(self.path).absolute())}

    def lines(self, engine: Engine) -> RawEdges:
        reading = readers.read_graph(self.path, self.options.read, engine.listener)
        if engine.disk:
            columns = len(reading.layout.measures) + len(reading.layout.details)
            DiskCheck(engine).require(readers.estimated_rows(self.path), columns)
        clean = _split_in_engine(engine, reading.clean, reading.layout) if reading.clean else {}
        if clean:
            return raw_edges(clean, reading.layout)
        stager = Stager(engine, reading.layout)
        return stager.with_own_columns(raw_edges(stager.stage(reading.batches), reading.layout))


def raw_edges(
    staged: Mapping[Shape, Relation], layout: readers.Layout, as_text: bool = False
) -> RawEdges:
    """Unite what a reader has staged. Labels are integers if all can be, unless `as_text`."""
    as_text |= any(shape.labels == "text" for shape in staged)
    nodes: list[Relation] = [
        SQL.declared_nodes(table=table, as_text=as_text)
        for shape, table in staged.items()
        if shape.ends == 1
    ]
    edges = staged_edges(staged, as_text, layout.measures, layout.details)
    return RawEdges(edges, layout, [*layout.measures, *layout.details], nodes)


def _split_in_engine(
    engine: Engine, file: readers.CleanFile, layout: readers.Layout
) -> dict[Shape, Relation]:
    """Have the engine stage the edges. Return nothing unless the reader would give the same."""
    numbers = {number_column(index): field for index, field in enumerate(file.numbers)}
    numbered = "place" in layout.details
    try:
        lines = engine.file_lines(file.path, only_numbers=file.integers, in_order=numbered)
        if lines is None:
            return {}
        engine.listener.progress("reading", "in the database")
        split = engine.table(SQL.clean_lines(lines=lines, file=file, numbers=numbers))
        rows = SQL.clean_rows(split=split, file=file, numbered=numbered, amount=None)
        *figures, clean = engine.row(SQL.clean_proof(rows=rows, numbers=numbers))
    except DatabaseError:
        return {}  # if the fault is the file's, the reader will name the line
    counts, least, greatest = figures[0::3], figures[1::3], figures[2::3]
    if not clean or split.rows - clean != file.others or any(count != clean for count in counts):
        return {}
    if not all(map(math.isfinite, greatest)):
        return {}
    file.conclude(clean, list(zip(least, greatest, strict=True)))
    if "amount" in layout.details:
        rows = rows.with_arguments(amount=list(numbers)[-1])
    return {Shape(2, "integer" if file.integers else "text", len(numbers)): rows}
