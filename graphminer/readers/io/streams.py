"""Decompresses streams, and explains their failures."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import IO, Any

from graphminer.core.errors import InputError
from graphminer.readers.io.file_names import unreadable

_MAGIC_BYTES = 512
_COMPRESSIONS: dict[str, tuple[bytes, Callable[[Any], Any]]] = {
    "gzip": (rb"\x1f\x8b", lambda stream: gzip.GzipFile(fileobj=stream)),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.BZ2File),
    "xz": (rb"\xfd7zXZ\x00", lzma.LZMAFile),
}


def peeked(file: IO[bytes]) -> tuple[bytes, IO[bytes]]:
    """Return a stream's first bytes, and the whole stream."""
    magic = file.read(_MAGIC_BYTES)
    return magic, io.BufferedReader(_Rewound(magic, file))


def compression_of(magic: bytes) -> str:
    return next((name for name, (mark, _) in _COMPRESSIONS.items() if re.match(mark, magic)), "")


def decompressed(file: IO[bytes], compression: str) -> IO[bytes]:
    return _COMPRESSIONS[compression][1](file) if compression else file


@contextmanager
def explained(name: str, packing: Callable[[], str]) -> Iterator[None]:
    """Turn a failed read into an InputError. `packing` names the compression, once it is known."""
    try:
        yield
    except (EOFError, tarfile.TarError, zipfile.BadZipFile) as error:
        how = "is cut off" if isinstance(error, EOFError) else "is cut off or damaged"
    except (OSError, zlib.error, lzma.LZMAError) as error:
        if isinstance(error, OSError) and (error.errno or not packing()):
            raise unreadable(name, error) from None
        how = "is damaged"
    else:
        return
    raise InputError(
        f"{name} {how}: its {packing()} data cannot be read to the end. Download or copy it again."
    ) from None


class _Rewound(io.RawIOBase):
    """Puts a stream's first bytes back, since a pipe cannot seek."""

    def __init__(self, taken: bytes, rest: IO[bytes]) -> None:
        self._taken = io.BytesIO(taken)
        self._rest = rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._taken.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)
