"""The errors that gm raises on purpose. Each names the cause, the place and the remedy."""

from collections.abc import Sequence

from graphminer.core.messages import as_flag, as_parts, from_parts, ref, spelled

# Columns are tried out with a command, so callers in Python need these two flags as well.
_FOR_INSPECT = "To try columns out, run `gm inspect --source COLUMN --target COLUMN`."


class GraphMinerError(Exception):
    """The base of every error that gm raises on purpose.

    `str(error)` names settings as the caller gives them, and `with_flags` as a command does.
    """

    def __init__(self, message: str = "") -> None:
        self._parts = as_parts(message)
        named = {part["name"] for part in self._parts if isinstance(part, dict)}
        # A message that ends in a query to paste gets nothing after it.
        asks_for_ends = {"source", "target"} <= named and "query" not in named
        super().__init__(spelled(f"{message} {_FOR_INSPECT}" if asks_for_ends else message))

    @property
    def with_flags(self) -> str:
        return spelled(message_of(self), as_flag)


def message_of(error: GraphMinerError) -> str:
    """Return an error's message with its references, to put it into another message."""
    return from_parts(error._parts)


class InputError(GraphMinerError):
    """A file, table or stored graph cannot be used as it is."""


class NotInGraph(InputError):
    """A setting names a node or an event that the graph lacks."""


class UnclearColumns(InputError):
    """A table has no clear source and target. The message has several lines.

    `columns` has a line for each column, and `ends` the likeliest sources and targets.
    """

    def __init__(
        self, problem: str, columns: Sequence[str] = (), ends: Sequence[tuple[str, str]] = ()
    ) -> None:
        super().__init__(problem)
        self.columns = columns
        self.ends = ends

    def add_remarks(self, remarks: Sequence[str]) -> None:
        self._parts = as_parts(" ".join([message_of(self), *remarks]))

    def advice(self, command: str = "") -> list[str]:
        """List the likeliest remedies, each after the start of a `command`."""
        remedies = (ref(source=source, target=target) for source, target in self.ends)
        return ["Name the two ends, as in:", *(f"  {command}{remedy}" for remedy in remedies)]

    def lines(self, command: str = "") -> list[str]:
        columns = ["Its columns, each with a value:", *self.columns]
        return [message_of(self), *columns, *self.advice(command)]

    def __str__(self) -> str:
        return spelled("\n".join([*self.lines(), _FOR_INSPECT]))


class UsageError(GraphMinerError, ValueError):
    """A call is wrong whatever the data: an unknown option, or a value out of range."""


class DatabaseError(GraphMinerError):
    """The database cannot be reached, or it refused a statement."""


class ClosedSession(DatabaseError):
    def __init__(self, *_: object) -> None:
        super().__init__("The session is closed. Read rows before it ends, or connect again.")
