"""The input formats, and the reader for each."""

from collections.abc import Callable
from importlib import import_module

from graphminer.core.errors import UsageError
from graphminer.core.events import Listener
from graphminer.readers.io.signatures import recognise
from graphminer.readers.io.source import Source, shown
from graphminer.readers.model import Reading, ReadOptions

Reader = Callable[[Source, ReadOptions, Listener], Reading]

# Each reader's module and name. Some need large libraries, so none is imported before its turn.
FORMATS = {
    "edgelist": ("..edgelist.reader", "read_edge_list"),
    "adjlist": (".lined.adjlist", "read_adjacency_list"),
    "matrix": (".tabular.matrix_file", "read_matrix_file"),
    "mtx": (".lined.mtx", "read_matrix_market"),
    "parquet": (".tabular.parquet", "read_parquet"),
    "xlsx": (".tabular.xlsx", "read_xlsx"),
    "jsonl": (".tabular.jsonl", "read_json_lines"),
    "nodelink": (".documents.nodelink", "read_node_link"),
    "gml": (".documents.gml", "read_gml"),
    "graphml": (".documents.graphml", "read_graphml"),
    "gexf": (".documents.gexf", "read_gexf"),
    "pajek": (".lined.pajek", "read_pajek"),
    "metis": (".lined.metis", "read_metis"),
    "dimacs": (".lined.dimacs", "read_dimacs"),
    "sif": (".lined.sif", "read_sif"),
}


def read_graph(path: str, options: ReadOptions, listener: Listener) -> Reading:
    """Start to read the graph in a file, or on standard input if the path is "-"."""
    asked = options.input_format
    if asked is not None and asked not in FORMATS:
        raise UsageError(
            f"--input-format {shown(asked)} is not supported. Choose from: {', '.join(FORMATS)}."
        )
    source = Source(path)
    name = asked or recognise(source)
    if options.sheet is not None and recognise(source) != "xlsx":
        raise UsageError(f"--sheet is for Excel workbooks, and {source.name} is none. Omit it.")
    return reader_for(name)(source, options, listener)


def reader_for(name: str) -> Reader:
    module, function = FORMATS[name]
    reader: Reader = getattr(import_module(module, __name__), function)
    return reader
