"""What becomes of a line that cannot be read: an error, or under --skip-bad-lines a count."""

import re

from graphminer.core.errors import InputError
from graphminer.core.words import counted
from graphminer.readers.io.source import InputSource

_EXAMPLES = 3
# Values are quoted as by `shown`, and may hold full stops of their own.
_FIRST_SENTENCE = re.compile(r"""(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"|[^.]|\.(?=\S))*+""")


class BadLines:
    """Counts the bad lines. Call `reject` for each, and report `warnings()` at the end."""

    def __init__(self, source: InputSource, skip: bool) -> None:
        self._source = source
        self.skip = skip
        self.count = 0
        self._first: list[tuple[int, str]] = []

    def reject(self, line: int, problem: str) -> None:
        """Raise, unless bad lines are skipped. `problem` is as for `InputSource.error`."""
        if not self.skip:
            raise self._source.error(line, problem)
        self.count += 1
        # A reader may find faults out of order, as it goes column by column.
        self._first = sorted([*self._first, (line, problem)])[:_EXAMPLES]

    def warnings(self) -> list[str]:
        if not self.count:
            return []
        examples = [
            f"L{self._source.place(line)[1:]}: {_cause(problem)}." for line, problem in self._first
        ]
        if self.count > len(examples):
            examples.append(f"And {self.count - len(examples):,} more.")
        return [" ".join([f"Skipped {counted(self.count, 'bad line')}.", *examples])]

    def no_good_line(self) -> InputError:
        return InputError(f"{self._source.name} has no good line. {self.warnings()[0]}")


def _cause(problem: str) -> str:
    """Return the problem without its remedy."""
    match = _FIRST_SENTENCE.match(problem)
    return match[0] if match else problem
