"""Results as the library hands them out."""

from collections.abc import Iterator, Sequence
from copy import deepcopy
from pathlib import Path
from typing import TYPE_CHECKING, Any, SupportsIndex

from graphminer.core.errors import GraphMinerError, UsageError
from graphminer.core.messages import spelled
from graphminer.core.settings import unknown
from graphminer.core.words import ID_COLUMNS
from graphminer.report.findings import Finding
from graphminer.report.summary import Summary, TopRows
from graphminer.report.summary_file import content_of
from graphminer.store.results import FinishedRun, TableReader

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow


class Row(tuple[Any, ...]):
    """A tuple whose values can also be had by column: `row.node`, `row["node"]`, `dict(row)`."""

    __slots__ = ()
    _positions: dict[str, int]

    def __getitem__(self, key: str | SupportsIndex | slice) -> Any:
        return super().__getitem__(self._positions[key] if isinstance(key, str) else key)

    def keys(self) -> list[str]:
        return list(self._positions)

    def __repr__(self) -> str:
        return f"Row({', '.join(f'{name}={self[name]!r}' for name in self._positions)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuild_row, (self.keys(), tuple(self))

    if TYPE_CHECKING:

        def __getattr__(self, column: str) -> Any: ...


def _row_type(columns: Sequence[str]) -> type[Row]:
    # Properties, so that a column named count or index wins over the tuple's method.
    getters = {name: property(lambda row, name=name: row[name]) for name in columns}  # type: ignore[misc]
    positions = {name: index for index, name in enumerate(columns)}
    return type("Row", (Row,), {"__slots__": (), "_positions": positions, **getters})


def _rebuild_row(columns: Sequence[str], values: Sequence[Any]) -> Row:
    return _row_type(columns)(values)


class Result:
    """What one analysis found. Where it has several tables, methods default to the first.

    `summary` holds its figures, `headline` says them in a sentence, and `settings` are those used.
    """

    def __init__(self, finished: FinishedRun) -> None:
        self._finished, record = finished, finished.record
        self.analysis: str = finished.analysis
        self.summary: dict[str, Any] = deepcopy(record.summary)
        self.headline: str = spelled(record.headline)
        self.settings: dict[str, Any] = deepcopy(record.settings)
        self.warnings: list[str] = [spelled(each) for each in record.warnings]

    @property
    def table(self) -> str:
        """This is the first table's name in SQL, such as `gm_enron.pagerank`."""
        return self._reader(None).sql_name

    @property
    def tables(self) -> dict[str, str]:
        """These are the tables' names in SQL, by their own names."""
        return {name: table.sql_name for name, table in self._finished.tables.items()}

    @property
    def columns(self) -> list[str]:
        return self._reader(None).names

    def rows(self, table: str | None = None) -> Iterator[Row]:
        """Stream every row, in a fixed order."""
        reader = self._reader(table)
        row = _row_type(reader.names)
        return (row(record) for batch in reader.batches() for record in batch)

    def top(self, count: int = 10, table: str | None = None) -> list[Row]:
        """Return the rows that rank highest."""
        reader = self._reader(table)
        return list(map(_row_type(reader.names), reader.top(_checked(count))))

    def highlights(self, count: int | None = None, table: str | None = None) -> list[Row]:
        """Return the rows most worth a look: the top of one table, or of each kind."""
        reader = self._reader(table or self._finished.record.shown)
        count = self._finished.record.rows_shown if count is None else count
        return list(map(_row_type(reader.names), reader.top_of_each(_checked(count))))

    def to_arrow(self, table: str | None = None) -> "pyarrow.Table":
        """Return every row as an Arrow table, in the order of `rows`."""
        from graphminer.export.arrow import arrow_stream, with_id_type

        reader = self._reader(table)
        rows = arrow_stream(reader.engine, reader.in_order).read_all()
        return with_id_type(rows, ID_COLUMNS, self._finished.id_type)

    def to_pandas(self, table: str | None = None) -> "pandas.DataFrame":
        """Return the table of `to_arrow` as a pandas frame. Integers with gaps stay integers."""
        from graphminer.export.arrow import as_pandas

        return as_pandas(lambda: self.to_arrow(table))

    def to_polars(self, table: str | None = None) -> "polars.DataFrame":
        """Return the table of `to_arrow` as a Polars frame."""
        from graphminer.export.arrow import as_polars

        return as_polars(lambda: self.to_arrow(table))

    def __iter__(self) -> Iterator[Row]:
        return self.rows()

    def __repr__(self) -> str:
        return f"<Result of {self.analysis}: {self.headline}>"

    def _repr_html_(self) -> str:
        from graphminer.report.page.notebook import notebook_html

        finished, highlight, notes = self._finished, None, self.warnings
        try:
            highlight = TopRows.of(finished, finished.record.displayed or finished.main_table)
        except GraphMinerError as error:  # as when the session is closed
            notes = [*notes, str(error)]
        return notebook_html(self.analysis, self.headline, highlight=highlight, notes=notes)

    def _reader(self, table: str | None) -> TableReader:
        tables = self._finished.tables
        if table is not None and table not in tables:
            raise unknown(f"table of {self.analysis} named", table, list(tables))
        return tables[table or next(iter(tables))]


class Report:
    """What `Graph.analyze` found: `report["pagerank"]` is a `Result`.

    `summary` is the content of summary.json, and `folder` is where the files went, if anywhere.
    """

    def __init__(self, results: dict[str, Result], summary: Summary, folder: Path | None) -> None:
        self.results = results
        self.summary = content_of(summary)
        self._model = summary
        self.folder = folder

    @property
    def findings(self) -> list[Finding]:
        """These list what is odd, then what is normal."""
        return list(self._model.findings)

    def __getitem__(self, analysis: str) -> Result:
        return self.results[analysis.replace("_", "-")]

    def __repr__(self) -> str:
        return f"<Report of {self.summary['graph']['name']}: {', '.join(self.results)}>"

    def _repr_html_(self) -> str:
        from graphminer.report.page.notebook import notebook_html

        files = [f"The files are in {self.folder}."] if self.folder else []
        return notebook_html(
            self.summary["graph"]["name"],
            ", ".join(self.results),
            findings=self.findings,
            notes=[*self.summary["warnings"], *files],
        )


def _checked(count: int) -> int:
    if not isinstance(count, int) or count < 0:
        raise UsageError(f"The number of rows must be a whole number from 0 up, not {count!r}.")
    return count
