"""A generator as a source of lines, streamed straight into the database."""

from typing import Any

from graphminer.engines.base import Engine
from graphminer.generators.edges import generate_edges
from graphminer.generators.recipe import Recipe
from graphminer.readers import Layout, ReadOptions
from graphminer.store.catalog import Origin
from graphminer.store.load.disk import DiskCheck
from graphminer.store.load.sources import LoadOptions, RawEdges


class GeneratedSource:
    def __init__(self, recipe: Recipe) -> None:
        self.recipe, self.stem = recipe, recipe.model
        self.options = LoadOptions(ReadOptions(), directed=not recipe.undirected)

    def origin(self) -> Origin:
        return Origin("generator", str(self.recipe))

    def locator(self) -> dict[str, Any]:
        return {}

    def lines(self, engine: Engine) -> RawEdges:
        DiskCheck(engine).require(self.recipe.edges)
        batches = generate_edges(self.recipe, engine.listener)
        edges = engine.ingest({"source": "integer", "target": "integer"}, batches)
        return RawEdges(edges, Layout(str(self.recipe)))
