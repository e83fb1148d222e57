"""The methods that give a table as a data frame."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import partial
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import pandas
    import polars
    import pyarrow


class FrameMethods(ABC):
    @abstractmethod
    def to_arrow(self, table: str | None = None) -> pyarrow.Table: ...

    def to_pandas(self, table: str | None = None) -> pandas.DataFrame:
        """Return the table of `to_arrow` as a pandas frame. Integers with gaps stay integers."""
        from graphminer.export.arrow import as_pandas

        return as_pandas(partial(self.to_arrow, table))

    def to_polars(self, table: str | None = None) -> polars.DataFrame:
        """Return the table of `to_arrow` as a Polars frame."""
        from graphminer.export.arrow import as_polars

        return as_polars(partial(self.to_arrow, table))
