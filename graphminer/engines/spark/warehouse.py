"""Where tables outlive a statement. Each schema and table that gm makes there has a mark."""

import re
from abc import ABC, abstractmethod
from typing import Any

from graphminer.core.errors import InputError
from graphminer.core.queries import Table


class Warehouse(ABC):
    """`read`, `create` and `append` must run within `Session.do`."""

    @abstractmethod
    def spell(self, table: Table) -> str: ...

    @abstractmethod
    def location(self, schema: str) -> str: ...

    # Schemas

    @abstractmethod
    def schemas(self) -> set[str]: ...

    @abstractmethod
    def tables(self, schema: str) -> set[str] | None:
        """List the names in a schema, whoever made them; None if there is no such schema."""

    @abstractmethod
    def create_schema(self, schema: str) -> None:
        """Create a schema with gm's mark. One that exists stays as it is."""

    @abstractmethod
    def owns_schema(self, schema: str) -> bool: ...

    @abstractmethod
    def adopt_schema(self, schema: str) -> None:
        """Mark a schema that is known to be gm's."""

    @abstractmethod
    def drop_schema(self, schema: str, *, temporary: bool = False) -> None:
        """Drop a schema if it has gm's mark and is empty.

        Where its files cannot be listed, it stays, unless it is `temporary`.
        """

    def clear(self, schema: str) -> None:
        """Remove a temporary schema, but for what somebody else has put there."""
        if self.owns_schema(schema):
            for name in self.tables(schema) or ():
                self.drop(Table(schema, name))
            self.drop_schema(schema, temporary=True)

    # Tables

    @abstractmethod
    def read(self, table: Table, columns: Any = None) -> Any:
        """Return a DataFrame. Known `columns` save a job to find them."""

    @abstractmethod
    def create(self, table: Table, frame: Any) -> None:
        """Create an empty table for a DataFrame's rows, with gm's mark."""

    @abstractmethod
    def append(self, table: Table, frame: Any) -> None:
        """Have the executors add rows."""

    def seal(self, table: Table) -> None:  # noqa: B027
        """Record that a table is complete, so that later changes by others can be told."""

    @abstractmethod
    def flag(self, table: Table) -> None:
        """Make an empty table, in one step."""

    @abstractmethod
    def owns(self, table: Table) -> bool:
        """Tell whether a table that exists is all gm's."""

    @abstractmethod
    def adopt(self, table: Table) -> None:
        """Mark a table that is on record as gm's, unless gm cannot have made it."""

    def is_empty_folder(self, table: Table) -> bool:
        """Tell whether it is a folder with no data, as a flag or a half-dropped table is."""
        return False

    def is_obstructed(self, table: Table) -> bool:
        """Tell whether files that belong to no table lie where this one would."""
        return False

    @abstractmethod
    def drop(self, table: Table) -> bool:
        """Drop a table if it is gm's, and tell whether it was."""

    def drop_empty_folder(self, table: Table) -> bool:
        """Drop an empty folder, which has no mark, and tell whether it is gone."""
        return False

    @abstractmethod
    def rename(self, table: Table, to: Table) -> None: ...


def literal_path(path: str) -> str:
    """Escape a path, which Spark would read as a pattern."""
    return re.sub(r"[\\*?\[\]{}]", r"\\\g<0>", path)


def not_ours(table: Table) -> InputError:
    return InputError(
        f"{table.schema}.{table.name} was not made by gm, or holds files that were not, so it is "
        "left alone. Move what is yours, and run the command again."
    )
