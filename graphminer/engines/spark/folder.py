"""A warehouse of Parquet files, in which a table is the folder SCHEMA/NAME.

gm's mark is an empty file, which readers of Parquet skip. In a complete table, its name ends in
a digest of the data files' names and sizes, so it no longer holds once somebody changes them.
"""

import hashlib
from typing import Any

from graphminer.core.queries import Table
from graphminer.engines.spark.files import HadoopFiles, LocalFiles, is_by_product, is_from_spark
from graphminer.engines.spark.session import Session, quote
from graphminer.engines.spark.warehouse import Warehouse, literal_path, not_ours

_MARK = "_made_by_graphminer"
_BESIDE_MARK = (f".{_MARK}.crc", ".DS_Store")  # from Hadoop, and from macOS


class Folder(Warehouse):
    def __init__(self, session: Session, files: LocalFiles | HadoopFiles) -> None:
        self._spark, self._files = session.spark, files

    def spell(self, table: Table) -> str:
        return f"parquet.{quote(literal_path(self._address(table)))}"

    def location(self, schema: str) -> str:
        return f"the folder {self._files.place}/{schema}, as Parquet"

    def schemas(self) -> set[str]:
        return self._files.names("") or set()

    def tables(self, schema: str) -> set[str] | None:
        names = self._files.names(schema)
        return None if names is None else names - {_MARK, *_BESIDE_MARK}

    def create_schema(self, schema: str) -> None:
        if self._files.make(schema):
            self.adopt_schema(schema)

    def owns_schema(self, schema: str) -> bool:
        return _MARK in (self._files.names(schema) or ())

    def adopt_schema(self, schema: str) -> None:
        self._files.touch(f"{schema}/{_MARK}")

    def drop_schema(self, schema: str, *, temporary: bool = False) -> None:
        if self.owns_schema(schema) and not self.tables(schema):
            for name in *_BESIDE_MARK, _MARK:
                self._files.remove(f"{schema}/{name}")
            self._files.remove_if_empty(schema)

    def read(self, table: Table, columns: Any = None) -> Any:
        reader = self._spark.read.schema(columns) if columns else self._spark.read
        return reader.parquet(literal_path(self._address(table)))

    def create(self, table: Table, frame: Any) -> None:
        if not self._files.make(_path(table)):
            raise not_ours(table)
        self._files.touch(f"{_path(table)}/{_MARK}")

    def append(self, table: Table, frame: Any) -> None:
        frame.write.parquet(self._address(table), mode="append")

    def seal(self, table: Table) -> None:
        path = _path(table)
        self._files.move(f"{path}/{_MARK}", f"{path}/{_checksum_mark(self._files.sizes(path))}")

    def flag(self, table: Table) -> None:
        self._files.make(_path(table))

    def owns(self, table: Table) -> bool:
        return _valid_mark(self._files.sizes(_path(table))) is not None

    def adopt(self, table: Table) -> None:
        sizes = self._files.sizes(_path(table))
        if sizes and all(map(is_from_spark, sizes)):
            self._files.touch(f"{_path(table)}/{_checksum_mark(sizes)}")

    def is_empty_folder(self, table: Table) -> bool:
        path = _path(table)
        return self._files.is_folder(path) and not self.tables(path)

    def drop(self, table: Table) -> bool:
        path = _path(table)
        if mark := _valid_mark(self._files.sizes(path)):
            if mark != _MARK:  # a checksum would not hold for half of the files
                self._files.move(f"{path}/{mark}", f"{path}/{_MARK}")
            self._files.remove(path, last=_MARK)
        return mark is not None

    def drop_empty_folder(self, table: Table) -> bool:
        self._files.remove_if_empty(_path(table))
        return self._files.names(_path(table)) is None

    def rename(self, table: Table, to: Table) -> None:
        self._files.move(_path(table), _path(to))

    def _address(self, table: Table) -> str:
        return f"{self._files.address}/{_path(table)}"


def _path(table: Table) -> str:
    return f"{table.schema}/{table.name}"


def _valid_mark(sizes: dict[str, int]) -> str | None:
    if _MARK in sizes:
        return _MARK if all(map(is_from_spark, sizes.keys() - {_MARK})) else None
    return mark if (mark := _checksum_mark(sizes)) in sizes else None


def _checksum_mark(sizes: dict[str, int]) -> str:
    data = (name for name in sorted(sizes) if not (name.startswith(_MARK) or is_by_product(name)))
    listing = "\n".join(f"{name} {sizes[name]}" for name in data)
    digest = hashlib.sha256(listing.encode(errors="backslashreplace"))
    return f"{_MARK}_{digest.hexdigest()[:16]}"
