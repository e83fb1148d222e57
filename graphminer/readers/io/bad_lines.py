"""What becomes of a line that cannot be read: an error, or under --skip-bad-lines a count."""

from graphminer.core.errors import InputError
from graphminer.core.words import counted
from graphminer.readers.io.source import InputSource

_EXAMPLES = 3


class BadLine(ValueError):
    """Reports what is wrong with a line, to a caller that knows its number."""

    def __init__(self, cause: str, remedy: str) -> None:
        super().__init__(cause)
        self.cause, self.remedy = cause, remedy


class BadLines:
    """Counts the bad lines. Call `reject` for each, and report `warnings()` at the end."""

    def __init__(self, source: InputSource, skip: bool) -> None:
        self.source = source
        self.skip = skip
        self.count = 0
        self.lines: list[int] = []  # those skipped, until a reader that numbers its rows takes them
        self._first: list[tuple[int, str]] = []

    def reject(self, line: int, cause: str, remedy: str) -> None:
        """Raise, unless bad lines are skipped. `cause` is a clause, and `remedy` a sentence."""
        if not self.skip:
            raise self.source.error(line, f"{cause}. {remedy}")
        self.count += 1
        self.lines.append(line)
        # A reader may find faults out of order, as it goes column by column.
        self._first = sorted([*self._first, (line, cause)])[:_EXAMPLES]

    def warnings(self) -> list[str]:
        if not self.count:
            return []
        examples = [f"L{self.source.place(line)[1:]}: {cause}." for line, cause in self._first]
        if self.count > len(examples):
            examples.append(f"And {self.count - len(examples):,} more.")
        return [" ".join([f"Skipped {counted(self.count, 'bad line')}.", *examples])]

    def no_good_line(self) -> InputError:
        return InputError(f"{self.source.name} has no good line. {self.warnings()[0]}")
