"""One pass over a file's lines: its header, its body, and what is wrong with either."""

from collections.abc import Callable, Iterator
from itertools import chain

import numpy as np

from graphminer.core.errors import InputError, UsageError
from graphminer.core.events import Listener
from graphminer.readers.edgelist.fast_split import Mask
from graphminer.readers.formats.lined.lines import Lines
from graphminer.readers.io.bad_lines import BadLines
from graphminer.readers.io.signatures import refuse_binary
from graphminer.readers.io.source import Source, shown
from graphminer.readers.io.text import chunks
from graphminer.readers.model import EdgeBatch, Layout, NodeBatch, Reading, ReadOptions

Batches = Iterator[EdgeBatch | NodeBatch]

OTHER_FORMAT = "If the file has another format, name it with --input-format."


class Scan:
    def __init__(
        self, source: Source, options: ReadOptions, listener: Listener, name: str, comments: bytes
    ) -> None:
        """`name` is the format's, and `comments` has the characters that start a comment."""
        refuse_binary(source)
        self.source = source
        self.options = options
        self.layout = Layout(name)
        self.bad = BadLines(source, options.skip_bad_lines)
        self._listener = listener
        self._comments = comments
        self._blocks = self._split()
        self.header_line = 1
        self._check_options()

    def header(self) -> list[str]:
        """Takes the next line that is neither empty nor a comment, and gives its words."""
        for lines in self.body(empty=True):
            if lines.count.any():
                index = int(np.argmax(lines.count > 0))
                self.header_line = int(lines.number[index])
                self._blocks = chain([lines[index + 1 :]], self._blocks)
                return [lines.word(lines.first[index] + n) for n in range(lines.count[index])]
        raise self.nothing()

    def body(self, empty: bool = False) -> Iterator[Lines]:
        """The lines that are left, without comments, and without empty ones unless asked."""
        for lines in self._blocks:
            kept = ~lines.start_with(self._comments)
            if len(lines := lines[kept if empty else kept & (lines.count > 0)]):
                yield lines

    def reject(self, lines: Lines, bad: Mask, problem: Callable[[int], str]) -> None:
        """`problem` is given the index of a bad line."""
        for index in np.flatnonzero(bad).tolist():
            self.bad.reject(int(lines.number[index]), problem(index))

    def require(self, lines: Lines, good: Mask, shape: str) -> Lines:
        """The good lines. `shape` says what the others should have been."""
        self.reject(
            lines,
            ~good,
            lambda index: (
                f"{shown(lines.text(index))} is not {shape}. "
                "Correct it, or pass --skip-bad-lines to leave it out."
            ),
        )
        return lines[good]

    def check_count(self, found: int, declared: int, things: str) -> None:
        problem = f"line {self.header_line} declares {declared:,} {things}, and there are {found:,}"
        if found < declared:
            self.cut_off(problem)
        elif found > declared:
            self.layout.warnings.append(f"The header is wrong: {problem}. All were read.")

    def cut_off(self, problem: str) -> None:
        if not self.bad.skip:
            raise InputError(
                f"{self.source.name} seems to be cut off: {problem}. Download or copy it again, "
                "or pass --skip-bad-lines to load what is there."
            )
        self.layout.warnings.append(f"The file seems to be cut off: {problem}.")

    def refuse_bipartite(self) -> None:
        """Call this where each id is one node, whichever end of an edge it stands at."""
        if self.options.bipartite:
            raise UsageError(
                f"--bipartite does not apply to {self.source.name} ({self.layout.format}), "
                "whose sources and targets are one set of nodes. Leave it out."
            )

    def header_error(self, problem: str) -> InputError:
        return self.source.error(self.header_line, problem)

    def nothing(self) -> InputError:
        return InputError(
            f"{self.source.name} is empty, or has only comments. Check the step that wrote it."
        )

    def reading(self, batches: Batches) -> Reading:
        def concluded() -> Batches:
            for batch in batches:
                if len(batch.source if isinstance(batch, EdgeBatch) else batch.nodes):
                    yield batch
            self.layout.warnings.extend(self.bad.warnings())

        return Reading(concluded(), self.layout)

    def _split(self) -> Iterator[Lines]:
        for chunk in chunks(self.source, self.options.encoding, self.layout.warnings.append):
            lines = Lines.split(chunk)
            done = f"{chunk.line + len(lines) - 1:,} lines"
            self._listener.progress("reading", done, self.source.fraction)
            yield lines

    def _check_options(self) -> None:
        options = self.options
        given = {flag: getattr(options, flag) for flag in ("source", "target", "length", "time")}
        if str(options.weight).lower() not in ("3", "weight", "value"):
            given["weight"] = options.weight
        for flag, value in given.items():
            if value is not None:
                raise UsageError(
                    f"--{flag} chooses a column, and the format of {self.source.name} "
                    f"({self.layout.format}) leaves no choice. Leave it out, or pass "
                    "--input-format edgelist if the file is an edge list."
                )
        if options.header:
            self.layout.warnings.append("--header does not apply to this format, and was ignored.")
