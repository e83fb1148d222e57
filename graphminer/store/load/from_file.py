"""Gets a file into the database, as raw lines."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from graphminer import readers
from graphminer.core.queries import Name, Relation, SqlFile
from graphminer.engines.base import Engine
from graphminer.store.catalog import Origin
from graphminer.store.load.pushdown import read_clean
from graphminer.store.load.sources import Lines, LoadOptions
from graphminer.store.load.staging import stage

SQL = SqlFile("store/files")
# A fingerprint has these only where they are set, so that it still equals one of format 1.
_LATER_OPTIONS = ("min_weight", "bipartite", "length", "sheet")


@dataclass(frozen=True)
class FileSource:
    path: str
    options: LoadOptions

    @property
    def stem(self) -> str:
        return readers.stem(self.path)

    def origin(self) -> Origin:
        place = self.path if self.path == "-" else str(Path(self.path).resolve())
        prints = [readers.fingerprint(self.path)]
        if nodes := self.options.nodes:
            is_file = isinstance(nodes, str)
            prints.append(readers.fingerprint(str(nodes), node_lists=True) if is_file else None)
        options = {
            name: value
            for name, value in asdict(self.options.read).items()
            if name != "preview" and (value is not None or name not in _LATER_OPTIONS)
        }
        recipe = json.dumps([prints, self.options.directed, options])
        return Origin("file", place, recipe if all(prints) else None)

    def lines(self, engine: Engine) -> Lines:
        reading = readers.read_graph(self.path, self.options.read, engine.listener)
        clean = read_clean(engine, reading.clean) if reading.clean else {}
        staged = clean or stage(engine, reading.batches)
        as_text = any(shape.labels == "text" for shape in staged)
        measures = reading.layout.measures
        if self.options.read.unweighted:
            measures.pop("weight", None)
        edges = SQL.file_lines(
            tables=[table for shape, table in staged.items() if shape.ends == 2],
            as_text=as_text,
            numbers={Name(name): index for name, index in measures.items()},
        )
        nodes: list[Relation] = [
            SQL.declared_nodes(table=table, as_text=as_text)
            for shape, table in staged.items()
            if shape.ends == 1
        ]
        return Lines(edges, reading.layout, list(measures), nodes)
