"""Zip and tar archives, read in place: nothing is unpacked to disk."""

import re
import tarfile
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import PurePosixPath
from typing import IO, Any

from graphminer.core.errors import InputError
from graphminer.readers.io.file_names import graph_members, listed

MAX_MEMBERS = 100_000
_MAX_INDEX_BYTES = 32 << 20
_DRAIN_BYTES = 1 << 20

Member = zipfile.ZipInfo | tarfile.TarInfo


def archive_kind(magic: bytes) -> str:
    if re.match(rb"PK(\x03\x04|\x05\x06)", magic):
        return "zip"
    return "tar" if re.match(rb"(?s).{257}ustar(\x00|  \x00)", magic) else ""


class Archive:
    """Reads members from `file`, which must be seekable and which the caller closes."""

    def __init__(self, name: str, kind: str, file: IO[bytes]) -> None:
        self._name = name
        self._file = file
        guarded: Any = _LimitedReader(file, self._too_large())
        with _any_fault_is_damage():
            self._archive = (
                zipfile.ZipFile(guarded) if kind == "zip" else tarfile.TarFile(fileobj=guarded)
            )

    @property
    def is_workbook(self) -> bool:
        # An .xlsx file is a zip, which its own reader opens.
        archive = self._archive
        return isinstance(archive, zipfile.ZipFile) and any(
            name.startswith("xl/workbook.") for name in archive.namelist()
        )

    def graphs(self, node_lists: bool = False) -> list[str]:
        """Return the members that may be graphs. Raise InputError if there is none."""
        names = [name for name, _ in self._members()]
        if {"mimetype", "[Content_Types].xml"}.intersection(names):
            raise InputError(
                f"{self._name} is an office document, but no .xlsx workbook. "
                "Export its edges as CSV or .xlsx."
            )
        if not names:
            raise InputError(f"{self._name} is an empty archive. Check the step that wrote it.")
        if graphs := graph_members(names, node_lists):
            return graphs
        raise InputError(
            f"{self._name} holds no file with a graph's name, only {listed(names)}. "
            f"{self._how_to_name(names[0])}"
        )

    def only(self, graphs: list[str]) -> str:
        if len(graphs) > 1:
            raise InputError(
                f"{self._name} holds {len(graphs):,} files to choose from: {listed(graphs)}. "
                f"{self._how_to_name(graphs[0])}"
            )
        return graphs[0]

    def open(self, wanted: str) -> tuple[IO[bytes], int]:
        """Return a member's stream and size."""
        member = self._find(wanted)
        with _any_fault_is_damage():
            archive: Any = self._archive
            if isinstance(member, tarfile.TarInfo):
                return archive.extractfile(member), member.size
            self._check_method(member)
            return archive.open(member), member.file_size

    def finish(self) -> None:
        """Read a tar to its end, where a compressed one has its checksum."""
        while isinstance(self._archive, tarfile.TarFile) and self._file.read(_DRAIN_BYTES):
            pass

    def _find(self, wanted: str) -> Member:
        names = []
        for name, member in self._members():
            if name == wanted:
                return member
            names.append(name)
        raise InputError(
            f"{self._name} has no file {listed([wanted])}. "
            f"Name one of: {listed(graph_members(names) or names)}."
        )

    def _members(self) -> Iterator[tuple[str, Member]]:
        archive = self._archive
        members: Iterable[Member] = (
            archive.infolist() if isinstance(archive, zipfile.ZipFile) else archive
        )
        length = 0
        with _any_fault_is_damage():
            for count, member in enumerate(members, 1):
                if isinstance(member, zipfile.ZipInfo):
                    name = member.filename.replace("\\", "/")
                    is_file = not name.endswith("/")
                else:
                    name, is_file = member.name, member.isfile()
                    length += member.offset_data - member.offset - tarfile.BLOCKSIZE
                    # Python keeps every header, and would go round for ever on a negative size.
                    if member.size < 0:
                        raise tarfile.TarError
                if count > MAX_MEMBERS or length > 4 * _MAX_INDEX_BYTES:
                    raise self._too_large()
                if is_file:
                    yield str(PurePosixPath(name.lstrip("/"))), member

    def _check_method(self, member: zipfile.ZipInfo) -> None:
        if member.flag_bits & 1:
            problem = "needs a password"
        # Python expands the other methods with no bound on memory.
        elif member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            problem = "is compressed by another method than Deflate"
        else:
            return
        raise InputError(f"{self._name} {problem}. Unpack it, and give the graph inside.")

    def _how_to_name(self, example: str) -> str:
        if self._name == "standard input":
            return "Save the archive, and name one as in ARCHIVE/FILE."
        return f"Name one, as in {listed([f'{self._name}/{example}'], 1000)}, or unpack them."

    def _too_large(self) -> InputError:
        return InputError(
            f"{self._name} has a list of files past the limit of {MAX_MEMBERS:,} files or "
            f"{_MAX_INDEX_BYTES >> 20} MiB. Unpack it, and give the graph inside."
        )


@contextmanager
def _any_fault_is_damage() -> Iterator[None]:
    # zipfile and tarfile meet a damaged header with all kinds of errors.
    try:
        yield
    except (ValueError, OverflowError, IndexError, RuntimeError) as error:
        raise zipfile.BadZipFile from error


class _LimitedReader:
    """Limits reads, since zipfile and tarfile read an index at once, whatever size it claims."""

    def __init__(self, file: IO[bytes], error: InputError) -> None:
        self._file = file
        self._error = error

    def read(self, size: int = -1) -> bytes:
        data = self._file.read(size if 0 <= size <= _MAX_INDEX_BYTES else _MAX_INDEX_BYTES + 1)
        if len(data) > _MAX_INDEX_BYTES:
            raise self._error
        return data

    def seek(self, offset: int, whence: int = 0) -> int:
        if offset < 0 and not whence:
            raise zipfile.BadZipFile
        return self._file.seek(offset, whence)

    def tell(self) -> int:
        return self._file.tell()

    def seekable(self) -> bool:
        return True
