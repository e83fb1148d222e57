"""Several text files as one source."""

from bisect import bisect_right
from collections.abc import Iterator
from pathlib import Path

from graphminer.core.errors import InputError
from graphminer.readers.io.source import Source


class JoinedSource(Source):
    """Text files end to end, for `text.chunks`. Lines are numbered through all of them."""

    def __init__(self, name: str, paths: list[str]) -> None:
        super().__init__(paths[0])
        self.path = self.name = name
        self._paths = paths
        self._part: Source | None = None

    def parts(self) -> Iterator[Source]:
        for path in self._paths:
            self._part = Source(path)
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


def text_source(path: str, paths: list[str]) -> Source:
    return JoinedSource(path, paths) if paths[1:] else Source(paths[0])
