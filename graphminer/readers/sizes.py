"""Estimates how many rows a large input has, from its beginning."""

from contextlib import suppress
from itertools import islice
from pathlib import Path

from graphminer.core.errors import InputError
from graphminer.readers.io.paths import files_on_disk, graph_paths
from graphminer.readers.io.signatures import recognise
from graphminer.readers.io.source import InputSource

_SMALL_BYTES = 2**20  # such files are read about as soon as they are sampled
_SAMPLED_BLOCKS = 4  # enough that what a decompressor reads ahead hardly counts


def estimated_rows(path: str) -> int:
    """Estimate the rows of an edge list or a Parquet file. Return 0 for what is small or other."""
    files = [Path(name) for name in files_on_disk(path)]
    if path == "-" or not all(file.is_file() for file in files):  # a pipe can be read only once
        return 0
    sizes = [file.stat().st_size for file in files]
    if sum(sizes) < _SMALL_BYTES:
        return 0
    parts = graph_paths(path)
    with suppress(InputError):  # the reader will say what is wrong
        if len(parts) != len(files):  # they are in one archive
            return _rows_in(parts[0]) * len(parts)
        largest = sizes.index(max(sizes))
        return _rows_in(parts[largest]) * sum(sizes) // sizes[largest]
    return 0


def _rows_in(path: str) -> int:
    source = InputSource(path)
    kind = recognise(source)
    if kind == "parquet" and not source.compression:
        return parquet_rows(path) or 0
    if kind not in ("edgelist", "jsonl"):
        return 0
    lines = sum(block.count(b"\n") for block in islice(source.blocks(), _SAMPLED_BLOCKS))
    return int(lines / source.fraction) if source.fraction else 0


def parquet_rows(path: str) -> int | None:
    """Return the rows that a Parquet file declares, or None if it is damaged."""
    import pyarrow.parquet

    with InputSource(path).seekable() as file:
        try:
            return int(pyarrow.parquet.read_metadata(file).num_rows)
        except (pyarrow.ArrowException, OSError, ValueError):
            return None
