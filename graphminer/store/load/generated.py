"""A generator as a source of lines, streamed straight into the database."""

from __future__ import annotations

from dataclasses import dataclass

from graphminer.engines.base import Engine
from graphminer.generators.edges import generate_edges
from graphminer.generators.recipe import Recipe
from graphminer.readers import Layout, ReadOptions
from graphminer.store.catalog import Origin
from graphminer.store.load.sources import Lines, LoadOptions


@dataclass(frozen=True)
class GeneratedSource:
    recipe: Recipe

    @property
    def stem(self) -> str:
        return self.recipe.model

    @property
    def options(self) -> LoadOptions:
        return LoadOptions(ReadOptions(), directed=not self.recipe.undirected)

    def origin(self) -> Origin:
        return Origin("generator", str(self.recipe))

    def lines(self, engine: Engine) -> Lines:
        batches = generate_edges(self.recipe, engine.listener)
        edges = engine.ingest({"source": "integer", "target": "integer"}, batches)
        return Lines(edges, Layout(str(self.recipe)))
