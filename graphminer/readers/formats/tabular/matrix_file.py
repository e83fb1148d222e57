"""--input-format matrix, which says what a table holds, and not how it is stored."""

from graphminer.core.events import Listener
from graphminer.readers.formats import reader_for
from graphminer.readers.io.signatures import table_format
from graphminer.readers.io.source import Source
from graphminer.readers.model import Reading, ReadOptions


def read_matrix_file(source: Source, options: ReadOptions, listener: Listener) -> Reading:
    """Each reader of tables hands its table to `edgelist.matrix`, which sees the option."""
    return reader_for(table_format(source))(source, options, listener)
