"""Estimates how many rows a large input has, from its beginning."""

from contextlib import suppress
from itertools import islice
from pathlib import Path

from graphminer.core.errors import InputError
from graphminer.readers.io.archives import archive_kind
from graphminer.readers.io.file_names import is_compressed
from graphminer.readers.io.paths import files_on_disk
from graphminer.readers.io.signatures import JsonShape, json_shape, recognise
from graphminer.readers.io.source import InputSource
from graphminer.readers.io.streams import compression_of, decompressed, explained, peeked

_SMALL_BYTES = 2**20  # such files are read about as soon as they are sampled
_SAMPLED_BLOCKS = 4  # enough that what a decompressor reads ahead hardly counts


def estimated_rows(path: str) -> int:
    """Estimate the rows of edge lists or Parquet files. Return 0 if they are small, or in doubt."""
    files = [Path(name) for name in files_on_disk(path)]
    if path == "-" or not all(file.is_file() for file in files):  # a pipe can be read only once
        return 0
    sizes = {file: file.stat().st_size for file in files}
    total, largest = sum(sizes.values()), max(files, key=sizes.__getitem__)
    are_alike = len({is_compressed(file.name) for file in files}) == 1
    with suppress(InputError, OSError):  # the reader will say what is wrong
        if total >= _SMALL_BYTES and are_alike and not _is_archive(largest):
            return _rows_in(str(largest)) * total // sizes[largest]
    return 0


def _is_archive(path: Path) -> bool:
    with path.open("rb") as file:
        packing = compression_of(peeked(file)[0])
        file.seek(0)
        with explained(str(path), lambda: packing), decompressed(file, packing) as stream:
            return bool(archive_kind(peeked(stream)[0]))


def _rows_in(path: str) -> int:
    source = InputSource(path)
    kind = recognise(source)
    if kind == "parquet" and not source.compression:
        return parquet_rows(path) or 0
    sample = b"".join(islice(source.blocks(), _SAMPLED_BLOCKS))
    if kind == "edgelist":  # a quoted cell may have line ends
        lines = sample.split(b"\n")[:-1] if b'"' in sample else []
        has_a_row_a_line = not any(line.count(b'"') % 2 for line in lines)
    else:
        has_a_row_a_line = kind == "jsonl" and json_shape(source.head) is JsonShape.LINES
    return int(sample.count(b"\n") / source.fraction) if has_a_row_a_line and source.fraction else 0


def parquet_rows(path: str) -> int | None:
    """Return the rows that a Parquet file declares, or None if it is damaged."""
    import pyarrow.parquet

    with InputSource(path).seekable() as file:
        try:
            return int(pyarrow.parquet.read_metadata(file).num_rows)
        except (pyarrow.ArrowException, OSError, ValueError):
            return None
