"""The bytes of a file, of one in an archive or of standard input, decompressed."""

import shutil
import stat
import sys
import tempfile
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, BinaryIO

from graphminer.core.errors import InputError
from graphminer.readers.io.archives import Archive, archive_kind
from graphminer.readers.io.file_names import listed, unreadable
from graphminer.readers.io.paths import split_member
from graphminer.readers.io.streams import compression_of, decompressed, explained, peeked

BLOCK_BYTES = 2 << 20
_HEAD_BYTES = 1 << 16


class NoRows(InputError):
    """A file holds no data, which is no fault in one part among others."""


class InputSource:
    """Reads an input once, from start to end. `head` is there to recognise it by."""

    def __init__(self, path: str) -> None:
        self.path = path  # ARCHIVE/MEMBER, where it is in an archive
        self.name = "standard input" if path == "-" else path
        self.compression = ""  # or the kind of archive
        self.starts: list[int] = []  # the first line of each part that `text.chunks` has begun
        self._fraction: float | None = None
        self._blocks = self._read()
        self.head = next(self._blocks, b"")

    @property
    def fraction(self) -> float | None:
        """Return how much of the file has been read, if its size is known."""
        return self._fraction

    def parts(self) -> Iterator["InputSource"]:
        """Yield the files that make up the text, each with an encoding of its own."""
        yield self

    def blocks(self) -> Iterator[bytes]:
        """Yield all of the bytes, the head included."""
        for block in chain([self.head], self._blocks):
            for start in range(0, len(block), BLOCK_BYTES):
                yield block[start : start + BLOCK_BYTES]

    @contextmanager
    def seekable(self) -> Iterator[BinaryIO]:
        """Open the file itself if it is plain, else a temporary copy. Use this or `blocks`."""
        with ExitStack() as stack:
            file: BinaryIO
            try:
                if self.path != "-" and not self.compression and Path(self.path).is_file():
                    file = stack.enter_context(Path(self.path).open("rb"))
                else:
                    file = stack.enter_context(tempfile.TemporaryFile())
                    file.writelines(self.blocks())
                    file.seek(0)
            except OSError as error:
                raise unreadable(self.name, error) from None
            yield file

    def place(self, line: int) -> str:
        return f"line {line}"

    def error(self, line: int, problem: str) -> InputError:
        return InputError(f"{self.name}, line {line}: {problem}")

    def _read(self) -> Iterator[bytes]:
        path, member = split_member(self.path)
        name = self.name if member is None else path
        with explained(name, lambda: self.compression), ExitStack() as stack:
            file: IO[bytes]
            if path == "-":
                file, size = sys.stdin.buffer, 0
            else:
                file = stack.enter_context(Path(path).open("rb"))
                status = Path(path).stat()
                size = status.st_size if stat.S_ISREG(status.st_mode) else 0
            magic, stream = peeked(self._decompressed(file, stack))
            archive = None
            if kind := archive_kind(magic):
                stream = self._able_to_seek(file if size else None, stream, kind, stack)
                compression, self.compression = self.compression, self.compression or kind
                archive = Archive(name, kind, stream)
                if member is None and archive.is_workbook:
                    self.compression, size = compression, 0
                    stream.seek(0)
                else:
                    file, size = archive.open(member or self._choose_member(archive))
                    stream = self._decompressed(stack.enter_context(file), stack)
            elif member is not None:
                raise unreadable(self.name, FileNotFoundError())
            while block := stream.read(max(BLOCK_BYTES, _HEAD_BYTES)):
                self._fraction = min(file.tell() / size, 1.0) if size else None
                yield block
            if archive:
                archive.finish()

    def _decompressed(self, file: IO[bytes], stack: ExitStack) -> IO[bytes]:
        magic, stream = peeked(file)
        compression = compression_of(magic)
        self.compression = compression or self.compression
        return stack.enter_context(decompressed(stream, compression))

    def _able_to_seek(
        self, file: IO[bytes] | None, stream: IO[bytes], kind: str, stack: ExitStack
    ) -> IO[bytes]:
        # A zip has its index at the end, where a decompressor cannot start.
        if file and not (kind == "zip" and self.compression):
            file.seek(0)
            return stack.enter_context(decompressed(file, self.compression))
        copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        shutil.copyfileobj(stream, copy)
        copy.seek(0)
        return copy

    def _choose_member(self, archive: Archive) -> str:
        member = archive.only(archive.graphs())
        self.path, self.name = f"{self.path}/{member}", f"{listed([member])} in {self.name}"
        return member


class JoinedSource(InputSource):
    """Joins text files for `text.chunks`. Lines are numbered through all of them."""

    def __init__(self, name: str, paths: list[str]) -> None:
        super().__init__(paths[0])
        self.path = self.name = name
        self._paths = paths
        self._part: InputSource | None = None

    def parts(self) -> Iterator[InputSource]:
        for path in self._paths:
            self._part = InputSource(path)
            yield self._part

    @property
    def fraction(self) -> float | None:
        within = (self._part.fraction if self._part else None) or 0
        return (max(len(self.starts) - 1, 0) + within) / len(self._paths)

    def place(self, line: int) -> str:
        path, line = self._locate(line)
        return f"line {line} of {Path(path).name}"

    def error(self, line: int, problem: str) -> InputError:
        path, line = self._locate(line)
        return InputError(f"{path}, line {line}: {problem}")

    def _locate(self, line: int) -> tuple[str, int]:
        index = bisect_right(self.starts, line) - 1
        return self._paths[index], line - self.starts[index] + 1


def shown(value: str) -> str:
    """Quote a value from a file, made short and harmless for a message."""
    return repr(value if len(value) <= 60 else value[:57] + "...")
