"""Encodes a batch of columns in the formats that COPY reads."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from graphminer.engines.base import Batch, Kind

_BINARY_HEAD = b"PGCOPY\n\xff\r\n\0" + bytes(8)
_BINARY_END = b"\xff\xff"
_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})


def as_binary(kinds: Sequence[Kind], batch: Batch) -> bytes:
    """Encode a batch that has only integers and numbers."""
    fields = [("columns", ">i2")]
    for index, kind in enumerate(kinds):
        fields += [
            (f"size{index}", ">i4"),
            (f"value{index}", ">i8" if kind == "integer" else ">f8"),
        ]
    records = np.empty(len(batch[0]), fields)
    records["columns"] = len(kinds)
    for index, column in enumerate(batch):
        records[f"size{index}"] = 8
        records[f"value{index}"] = column
    return _BINARY_HEAD + records.tobytes() + _BINARY_END


def as_text(batch: Batch) -> bytes:
    rows = zip(*map(_cells, batch), strict=True)
    return ("\n".join(map("\t".join, rows)) + "\n").encode()


def _cells(column: Any) -> Sequence[str]:
    if isinstance(column, np.ndarray):
        return list(map(repr, column.tolist()))
    cells = list(map(str, column))
    together = "".join(cells)
    if any(sign in together for sign in "\\\t\n\r"):
        return [cell.translate(_ESCAPES) for cell in cells]
    return cells
