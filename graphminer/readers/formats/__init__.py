"""The input formats, and the reader for each."""

from importlib import import_module

from graphminer.core.errors import UsageError
from graphminer.core.events import Listener
from graphminer.readers.base import Reader
from graphminer.readers.io.signatures import recognise, table_format
from graphminer.readers.io.source import InputSource, shown
from graphminer.readers.model import GraphStream, ReadOptions

# Each reader's module and class. Some need large libraries, so each is imported on demand.
FORMATS = {
    "edgelist": "..edgelist.reader:DelimitedReader",
    "adjlist": ".line_based.adjlist:AdjacencyListReader",
    "matrix": "",  # any table may hold one, so the file's own format decides
    "mtx": ".line_based.mtx:MatrixMarketReader",
    "parquet": ".tabular.parquet:ParquetReader",
    "xlsx": ".tabular.xlsx:WorkbookReader",
    "jsonl": ".tabular.jsonl:JsonLinesReader",
    "nodelink": ".documents.nodelink:NodeLinkReader",
    "gml": ".documents.gml:GmlReader",
    "graphml": ".documents.graphml:GraphmlReader",
    "gexf": ".documents.gexf:GexfReader",
    "pajek": ".line_based.pajek:PajekReader",
    "metis": ".line_based.metis:MetisReader",
    "dimacs": ".line_based.dimacs:DimacsReader",
    "sif": ".line_based.sif:SifReader",
}


def read_file(path: str, options: ReadOptions, listener: Listener) -> GraphStream:
    asked = options.input_format
    if asked is not None and asked not in FORMATS:
        raise UsageError(
            f"--input-format {shown(asked)} is not supported. Choose from: {', '.join(FORMATS)}."
        )
    source = InputSource(path)
    name = asked or recognise(source)
    if options.sheet is not None and recognise(source) != "xlsx":
        raise UsageError(f"--sheet is for Excel workbooks, and {source.name} is none. Omit it.")
    module, class_name = (FORMATS[name] or FORMATS[table_format(source)]).split(":")
    reader: type[Reader] = getattr(import_module(module, __name__), class_name)
    return reader(source, options, listener).open()
