"""Loads the same rows from each kind of source, and reads back what a graph holds."""

import csv
import io
import json

import pandas as pd
import pyarrow as pa
import pyarrow.parquet

SOURCES = ["csv", "jsonl", "parquet", "pandas", "arrow", "rows", "query"]


def edges(graph):
    rows = graph.to_arrow("edges").to_pylist()
    return {(row["source"], row["target"]): row.get("weight", 1) for row in rows}


def nodes(graph):
    return graph.to_arrow()["node"].to_pylist()


def load_rows(db, folder, source, names, rows, **keywords):
    """A list in a row stays an array, except in CSV."""
    keywords |= {"name": "shaped", "replace": True}
    records, path = [dict(zip(names, row, strict=True)) for row in rows], folder / f"rows.{source}"
    if source == "query":
        values = ", ".join(f"({', '.join(map(_literal, row))})" for row in rows)
        columns = ", ".join(f'"{name}"' for name in names)
        return db.load_query(f"SELECT * FROM (VALUES {values}) AS given ({columns})", **keywords)
    makers = {"pandas": pd.DataFrame, "arrow": pa.Table.from_pylist, "rows": iter}
    if source in makers:
        return db.load_edges(makers[source](records), **keywords)
    if source == "parquet":
        pyarrow.parquet.write_table(pa.Table.from_pylist(records), path)
    elif source == "jsonl":
        path.write_text("".join(json.dumps(record) + "\n" for record in records))
    else:
        text = io.StringIO()
        csv.writer(text).writerows([names, *(map(_cell, row) for row in rows)])
        path.write_text(text.getvalue())
    return db.load(path, **keywords)


def _cell(value):
    return ";".join(map(str, value)) if isinstance(value, list) else value


def _literal(value):
    if isinstance(value, list):
        return f"ARRAY[{', '.join(map(_literal, value))}]" if value else "NULL"
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    return "NULL" if value is None else str(value)
