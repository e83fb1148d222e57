"""The input formats, and the reader for each."""

# Each reader's module and class. Some need large libraries, so each is imported on demand.
FORMATS = {
    "edgelist": "..edgelist.reader:DelimitedReader",
    "adjlist": ".line_based.adjlist:AdjacencyListReader",
    "matrix": "",  # any table may hold one, so the file's own format decides
    "baskets": "",  # likewise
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
