"""A file that a user asks for by name."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from graphminer.core.errors import InputError, UsageError


@contextmanager
def new_file(path: Path, replace: bool) -> Iterator[BinaryIO]:
    """Write a file aside and then rename it, so that it is whole or absent."""
    _check_free(path, replace)
    final = Path(os.path.realpath(path))
    unfinished = final.with_name(f".{os.urandom(6).hex()}.gm-part")
    try:
        with unfinished.open("xb") as file:
            yield file
        _check_free(path, replace)  # it may have been made meanwhile
        unfinished.replace(final)
    except OSError as error:
        raise InputError(
            f"{path} cannot be written: {error.strerror or error}. Choose another place with --out."
        ) from None
    finally:
        with suppress(OSError):
            unfinished.unlink()


def _check_free(path: Path, replace: bool) -> None:
    if path.exists() and not path.is_file():
        raise UsageError(f"{path} is not a plain file. Give --out a file's name.")
    if os.path.lexists(path) and not replace:
        raise InputError(f"{path} exists. Add --replace to overwrite it, or choose another --out.")
