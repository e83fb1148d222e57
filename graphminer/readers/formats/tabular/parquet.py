"""Parquet: an edge list whose columns have names and types."""

from collections.abc import Iterator
from typing import Any

import pyarrow.parquet

from graphminer.readers.base import Reader
from graphminer.readers.edgelist.arrow_blocks import batch_rows, read_arrow
from graphminer.readers.edgelist.cells import RowSource, damage_explained
from graphminer.readers.model import Batches


class ParquetReader(Reader):
    format = "Parquet"

    def batches(self) -> Batches:
        with self.source.seekable() as file:
            rows = RowSource(self.source)
            batches = _batches(rows, file)
            yield from read_arrow(rows, batches, self.options, self.listener, self.layout)


def _batches(source: RowSource, file: Any) -> Iterator[Any]:
    with damage_explained(source.name, "a Parquet file"):
        reader = pyarrow.parquet.ParquetFile(
            file, buffer_size=1 << 20, pre_buffer=False, page_checksum_verification=True
        )
        done, total = 0, reader.metadata.num_rows
        size = batch_rows(reader.metadata.num_columns)
        for batch in reader.iter_batches(size, use_threads=False):
            batch.validate(full=True)
            done += batch.num_rows
            source.advance(min(1.0, done / max(1, total)))
            yield batch
        if done != total:
            raise ValueError(f"it has {done:,} of its {total:,} rows")
