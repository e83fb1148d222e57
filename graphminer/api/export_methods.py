"""The methods of `Graph` that hand its nodes, edges and events on."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from graphminer.api.exports import export_into, part_of
from graphminer.api.inputs import inputs_of
from graphminer.core.errors import UsageError
from graphminer.core.messages import ref
from graphminer.core.settings import Names, Nodes, unknown
from graphminer.export.columns import result_tables
from graphminer.export.files import check_ending, write_file
from graphminer.export.subgraph import Selection, Subgraph
from graphminer.store.graph import LoadedGraph

if TYPE_CHECKING:
    import networkx
    import pandas
    import polars
    import pyarrow

_TABLES = ["nodes", "edges", "events"]


def _refuse_node_columns(findings: bool, also: Names) -> None:
    if findings:
        raise UsageError(
            f"{ref(findings=True)} adds columns to the nodes. The events behind the findings are "
            "in the table finding_events."
        )
    if also:
        raise UsageError(f"{ref('also')} adds columns to the nodes, which are not exported here.")


class ExportMethods:
    _loaded: LoadedGraph

    def export(
        self,
        out: str | os.PathLike[str] | None = None,
        *,
        into: str | None = None,
        replace: bool = False,
        raw_labels: bool = False,
        sources: Nodes | None = None,
        hops: int | None = None,
        top: int | None = None,
        by: str | None = None,
        events: bool = False,
        findings: bool = False,
        also: Names = (),
    ) -> str:
        """Write each node with its attributes and stored results, and return where they went.

        Args:
            out: A .csv or .parquet file; or a .graphml or .gexf, which has the edges too.
            into: In place of a file, a table `[SCHEMA.]NAME` beside your own. A refresh refills it.
            replace: Overwrite the file, or a table that gm made.
            raw_labels: In CSV, do not guard labels that look like formulas.
            sources: Only the nodes near these.
            hops: How near, in either direction. The default is 1.
            top: Only this many nodes, which rank highest.
            by: The column that ranks them. By default, pagerank or else their number of edges.
            events: Write the events between the nodes instead, to a .csv, a .parquet or a table.
            findings: Add each node's flags, and the findings that are about it.
            also: Add the columns of any of "predict", "features" and "sides".
        """
        selection = Selection(sources=sources, hops=hops, top=top, by=by)
        if (out is None) == (into is None):
            raise UsageError(
                f"Give either a file with {ref('out')}, or a table with {ref('into')}."
            )
        if events:
            _refuse_node_columns(findings, also)
        if out is not None:
            check_ending(Path(out), events=events)
        with self._loaded.locked():
            results = result_tables(self._loaded, also)
            if out is None:
                content = {"events": events, "findings": findings}
                return export_into(
                    self._loaded, into or "", selection, results, overwrite=replace, **content
                )
            part = part_of(self._loaded, selection, findings, results)
            inputs = inputs_of(self._loaded.entry, out=Path(out))
            write_file(
                part, Path(out), inputs, replace=replace, raw_labels=raw_labels, events=events
            )
            return os.fspath(out)

    def to_arrow(
        self,
        table: str | None = None,
        *,
        lengths: bool = False,
        findings: bool = False,
        also: Names = (),
    ) -> "pyarrow.Table":
        """Return the `nodes` with their attributes and stored results, the `edges` or the `events`.

        With `lengths`, the edges have the length that paths add up, even if no column gave it.
        With `findings`, each node has its flags, and the findings that are about it.
        `also` adds the columns of "predict", "features" or "sides".
        """
        from graphminer.export.arrow import arrow_stream, with_id_type

        if table not in (None, *_TABLES):
            raise unknown("table", str(table), _TABLES)
        if lengths and table != "edges":
            raise UsageError('Only edges have lengths. Ask for the table "edges".')
        if table not in (None, "nodes"):
            _refuse_node_columns(findings, also)
        with self._loaded.locked():
            whole = part_of(self._loaded, Selection(), findings, result_tables(self._loaded, also))
            if table == "edges":
                query, ids = whole.edges(whole.edge_columns(lengths=lengths)), ["source", "target"]
            elif table == "events":
                query, ids = whole.events, ["source", "target"]
            else:
                query, ids = whole.nodes, whole.id_columns
            rows = arrow_stream(whole.engine, query).read_all()
            return with_id_type(rows, ids, self._loaded.entry.reading.id_type)

    def to_pandas(
        self,
        table: str | None = None,
        *,
        lengths: bool = False,
        findings: bool = False,
        also: Names = (),
    ) -> "pandas.DataFrame":
        """Return the table of `to_arrow` as a pandas frame. Integers with gaps stay integers."""
        from graphminer.export.arrow import as_pandas

        return as_pandas(
            lambda: self.to_arrow(table, lengths=lengths, findings=findings, also=also)
        )

    def to_polars(
        self,
        table: str | None = None,
        *,
        lengths: bool = False,
        findings: bool = False,
        also: Names = (),
    ) -> "polars.DataFrame":
        """Return the table of `to_arrow` as a Polars frame."""
        from graphminer.export.arrow import as_polars

        return as_polars(
            lambda: self.to_arrow(table, lengths=lengths, findings=findings, also=also)
        )

    def to_networkx(self, *, results: bool = False) -> "networkx.Graph":
        """Return a `Graph` or `DiGraph` with the attributes, and any stored `results` too."""
        from graphminer.export.networks import as_networkx

        with self._loaded.locked():
            return as_networkx(Subgraph(self._loaded, Selection(), results=None if results else ()))
