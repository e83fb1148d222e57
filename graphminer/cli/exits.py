"""How gm ends: with an exit status, and a sentence instead of a traceback."""

import os
import shlex
import signal
import sys
import threading
import traceback
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import click

from graphminer.cli.streams import tell, write
from graphminer.core.errors import GraphMinerError, UnclearColumns, UsageError, message_of
from graphminer.core.messages import as_flag, spelled

FAILED = 1
WRONG_CALL = 2
FOUND_NEW = 3
INTERRUPTED = 130
# Windows has no SIGHUP.
_TERMINATIONS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


def exit_status(work: Callable[[], int]) -> int:
    try:
        with _termination_as_interrupt():
            return work()
    except (KeyboardInterrupt, click.Abort):
        tell("Interrupted.")
        return INTERRUPTED
    except click.exceptions.NoArgsIsHelpError as error:
        write(sys.stderr, f"{error.message}\n")
        return WRONG_CALL
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "gm"
        tell(f"Error: {error.format_message()}", f"See `{command} --help`.")
        return WRONG_CALL
    except Exception as error:
        tell(*(spelled(line, as_flag) for line in error_lines(error)))
        return status_of(error)


def status_of(error: Exception) -> int:
    return WRONG_CALL if isinstance(error, UsageError) else FAILED


def error_lines(error: Exception, place: str = "", words: Sequence[str] = ()) -> list[str]:
    """Format an error. Only a question has several lines; other line breaks are the user's."""
    first, *rest = (
        error.lines(retyped(words)) if isinstance(error, UnclearColumns) else [explained(error)]
    )
    is_debugging = os.environ.get("GM_DEBUG", "") not in ("", "0")
    trace = "".join(traceback.format_exception(error)) if is_debugging else ""
    return [*trace.splitlines(), f"Error: {place}{first}", *rest]


def retyped(words: Sequence[str], *dropped: str) -> str:
    """Write a command again, for other ends to follow, without the `dropped` flags either."""
    flags = ("--source", "--target", *dropped)
    kept = [
        word
        for earlier, word in zip(["", *words], words, strict=False)
        if earlier not in flags and word.partition("=")[0] not in flags
    ]
    return f"gm {shlex.join(kept)} " if kept else ""


def explained(error: Exception) -> str:
    if isinstance(error, GraphMinerError):
        return message_of(error)
    if isinstance(error, MemoryError):
        return "This machine ran out of memory. Lower --memory or --workers."
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    cause = str(error).partition("\n")[0]
    return (
        f"Something unexpected went wrong ({type(error).__name__}: {cause}). "
        "Please report it, with the traceback that GM_DEBUG=1 shows."
    )


@contextmanager
def _termination_as_interrupt() -> Iterator[None]:
    """Make `kill` and a closed terminal clean up as Ctrl-C does. `nohup` keeps its effect."""
    may_handle = threading.current_thread() is threading.main_thread()
    handled = [
        number
        for number in _TERMINATIONS
        if may_handle and signal.getsignal(number) == signal.SIG_DFL
    ]
    for number in handled:
        signal.signal(number, signal.default_int_handler)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)
