"""What the libraries' programs share. Their arguments are FILE directed|undirected OUT."""

import csv
import json
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

DAMPING = 0.85
# A step that changes the ranks by this much, in L1, is within 1e-6 of the truth: gm's own bound.
LAST_CHANGE = 1e-6 * (1 - DAMPING)
MOST_STEPS = 2000
SAMPLES = 32  # for betweenness and closeness: NetworkX needs seconds for each on a large graph
MAX_GROUP = 100  # for projections and look-alikes: R-MAT's hubs would make billions of pairs
PER_NODE = 10


def first_and_last(file: str | Path) -> tuple[str, str]:
    """Return the first and the last node in a plain edge list."""
    with Path(file).open("rb") as lines:
        first = lines.readline().split()[0]
        lines.seek(max(Path(file).stat().st_size - 100, 0))
        return first.decode(), lines.read().split()[-1].decode()


class Job:
    def __init__(self) -> None:
        self.file, direction, out = sys.argv[1:]
        self.directed = direction == "directed"
        self._out = Path(out)
        self._stages: dict[str, float] = {}

    def loaded(self) -> None:
        print("bench: loaded", file=sys.stderr, flush=True)

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self._stages[name] = time.perf_counter() - started

    def write(self, name: str, nodes: Iterable[object], **columns: Iterable[object]) -> None:
        self.write_rows(name, ["node", *columns], zip(nodes, *columns.values(), strict=True))

    def write_rows(
        self, name: str, header: Iterable[str], rows: Iterable[Iterable[object]]
    ) -> None:
        with (self._out / f"{name}.csv").open("w", newline="") as file:
            writer = csv.writer(file)
            writer.writerow(header)
            writer.writerows(rows)

    def finish(self) -> None:
        print(json.dumps(self._stages))
