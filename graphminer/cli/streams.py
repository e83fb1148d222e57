"""Standard output and standard error, and what makes text safe to show on them."""

import io
import os
import re
import sys
from contextlib import suppress
from typing import TextIO

from graphminer.core.words import visible

_PASSWORD_IN_URL = re.compile(r"(://[^\s:/]*:)(?!PASSWORD@)\S*@")
_PASSWORD_KEYWORD = re.compile(r"(password=)[^\s&]+", re.IGNORECASE)


def prepare_streams() -> None:
    """Show any character that the locale lacks as an escape."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")


def say(*lines: str) -> None:
    """Print a result for people. The work goes on even if nobody reads any more."""
    write(sys.stdout, "".join(f"{visible(line)}\n" for line in lines))


def tell(*lines: str) -> None:
    """Print a message that is no result. With nowhere to put it, it is dropped."""
    with suppress(OSError):
        write(sys.stderr, "".join(f"{visible(without_passwords(line))}\n" for line in lines))


def without_passwords(text: str) -> str:
    return _PASSWORD_KEYWORD.sub(r"\1***", _PASSWORD_IN_URL.sub(r"\1***@", text))


def write(stream: TextIO | None, text: str) -> bool:
    """Write and flush. Return False if the reader has gone, as `head` does."""
    if stream is None:
        return False
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        # Python would try what is left in the buffer again at exit, and complain.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, stream.fileno())
        os.close(nowhere)
        if isinstance(error, BrokenPipeError):
            return False
        raise OSError(error.errno, error.strerror, "standard output") from None
    return True
