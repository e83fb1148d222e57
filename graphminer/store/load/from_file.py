"""Gets a file into the database, as raw lines."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from itertools import chain
from pathlib import Path

from graphminer import readers
from graphminer.engines.base import Engine
from graphminer.queries import Name, Query, Relation
from graphminer.store.catalog import Origin
from graphminer.store.load.pushdown import read_clean
from graphminer.store.load.sources import Lines, LoadOptions
from graphminer.store.load.staging import extra_nodes, stage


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
        if self.options.nodes:
            prints.append(readers.fingerprint(self.options.nodes, node_lists=True))
        recipe = json.dumps([prints, self.options.directed, asdict(self.options.read)])
        return Origin("file", place, recipe if all(prints) else None)

    def lines(self, engine: Engine) -> Lines:
        reading = readers.read_graph(self.path, self.options.read, engine.listener)
        clean = read_clean(engine, reading.clean) if reading.clean else {}
        batches = chain(() if clean else reading.batches, extra_nodes(engine, self.options))
        staged = {**clean, **stage(engine, batches)}
        layout = reading.layout
        as_text = any(shape.labels == "text" for shape in staged)
        numbers = {"weight": layout.weight, "time": layout.time}
        if self.options.read.unweighted:
            numbers["weight"] = None
        edges = Query(
            "load/file_lines",
            tables=[table for shape, table in staged.items() if shape.ends == 2],
            as_text=as_text,
            numbers={Name(name): index for name, index in numbers.items() if index is not None},
        )
        nodes: list[Relation] = [
            Query("load/declared_nodes", table=table, as_text=as_text, type=None)
            for shape, table in staged.items()
            if shape.ends == 1
        ]
        return Lines(edges, layout, numbers["weight"] is not None, layout.time is not None, nodes)
