"""Estimates how many rows a large input has, from its beginning."""

import re
from bisect import bisect
from contextlib import suppress
from itertools import accumulate, islice
from pathlib import Path
from statistics import median_low

from graphminer.core.errors import InputError
from graphminer.readers.io.paths import files_on_disk, is_archive
from graphminer.readers.io.signatures import JsonShape, json_shape, recognise
from graphminer.readers.io.source import InputSource

_SMALL_BYTES = 2**20  # such files are read about as soon as they are sampled
_SAMPLED_BLOCKS = 4  # enough that what a decompressor reads ahead hardly counts
_SAMPLED_PLACES = (1 / 6, 3 / 6, 5 / 6)  # in all the parts' bytes, so that an odd part is outvoted
_TAIL_BYTES = 2**16  # of a sample, whose lines stand for all, since comments are mostly at the top
_ROW = re.compile(rb"\n[ \t\r\0]*[^\s\0#%]")  # NUL is half of a character in UTF-16


def estimated_rows(path: str) -> int:
    """Estimate the rows of edge lists or Parquet files. Return 0 if they are small, or in doubt."""
    files = [Path(name) for name in files_on_disk(path)]
    if path == "-" or not all(file.is_file() for file in files):  # a pipe can be read only once
        return 0
    ends = list(accumulate(file.stat().st_size for file in files))
    if ends[-1] >= _SMALL_BYTES:
        sampled = [files[bisect(ends, place * ends[-1])] for place in _SAMPLED_PLACES]
        with suppress(InputError, OSError):  # the reader will say what is wrong
            per_byte = {file: _rows_in(str(file)) / file.stat().st_size for file in set(sampled)}
            return round(median_low(per_byte[file] for file in sampled) * ends[-1])
    return 0


def _rows_in(path: str) -> float:
    if is_archive(path):
        return 0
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
    tail = sample[-_TAIL_BYTES:]
    if not (has_a_row_a_line and source.fraction and b"\n" in tail):
        return 0
    share_of_rows = len(_ROW.findall(tail)) / tail.count(b"\n")
    return share_of_rows * sample.count(b"\n") / source.fraction


def parquet_rows(path: str) -> int | None:
    """Return the rows that a Parquet file declares, or None if it is damaged."""
    import pyarrow.parquet

    with InputSource(path).seekable() as file:
        try:
            return int(pyarrow.parquet.read_metadata(file).num_rows)
        except (pyarrow.ArrowException, OSError, ValueError):
            return None
