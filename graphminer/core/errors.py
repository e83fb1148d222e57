"""The errors that gm raises on purpose. Each names the cause, the place and the remedy."""

import shlex
from collections.abc import Sequence


class GraphMinerError(Exception):
    """The base of every error that gm raises on purpose."""


class InputError(GraphMinerError):
    """A file, table or stored graph cannot be used as it is."""


class UnclearColumns(InputError):
    """A table has no clear source and target. The message has several lines.

    `columns` has a line for each column, and `flags` the likeliest ways to settle it. `words` are
    those of the command to add them to, which a caller that knows better may set.
    """

    def __init__(self, problem: str, columns: Sequence[str], flags: Sequence[str]) -> None:
        super().__init__(problem, columns, flags)
        self.problem = problem
        self.columns = columns
        self.flags = flags
        self.words: Sequence[str] = ["load"]

    @property
    def advice(self) -> list[str]:
        command = shlex.join(["gm", *without_flags(self.words, "--source", "--target")])
        return ["Name the two ends, as in:", *(f"  {command} {flags}" for flags in self.flags)]

    @property
    def lines(self) -> list[str]:
        return [self.problem, "Its columns, each with a value:", *self.columns, *self.advice]

    def __str__(self) -> str:
        return "\n".join(self.lines)


def without_flags(words: Sequence[str], *flags: str) -> list[str]:
    """A command's words, less some flags and their values."""
    return [
        word
        for earlier, word in zip(["", *words], words, strict=False)
        if earlier not in flags and word.partition("=")[0] not in flags
    ]


class UsageError(GraphMinerError, ValueError):
    """A call is wrong whatever the data: an unknown option, or a value out of range."""


class DatabaseError(GraphMinerError):
    """The database cannot be reached, or it refused a statement."""
