"""A file becomes a stream of batches. Nothing here knows of databases."""

from graphminer.readers.columns import Columns, choose_columns
from graphminer.readers.inputs import read_graph
from graphminer.readers.io.file_names import graph_files, stem
from graphminer.readers.io.paths import files_on_disk, fingerprint, is_large, is_parts_folder
from graphminer.readers.model import (
    CleanFile,
    EdgeBatch,
    Labels,
    Layout,
    NodeBatch,
    Numbers,
    Reading,
    ReadOptions,
)
from graphminer.readers.nodelists import read_nodes, read_priors

__all__ = [
    "CleanFile",
    "Columns",
    "EdgeBatch",
    "Labels",
    "Layout",
    "NodeBatch",
    "Numbers",
    "ReadOptions",
    "Reading",
    "choose_columns",
    "files_on_disk",
    "fingerprint",
    "graph_files",
    "is_large",
    "is_parts_folder",
    "read_graph",
    "read_nodes",
    "read_priors",
    "stem",
]
