"""The graphs of a run, each with a plain copy that means the same to every contender."""

import bz2
import gzip
import lzma
import random
import re
from dataclasses import dataclass
from pathlib import Path

from .gm import COMMAND
from .measuring import BenchError, measure

_OPENERS = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
_SAYS_UNDIRECTED = re.compile(r"#\s*undirected|%\s*sym|p tw ", re.IGNORECASE)
_SMALL_NUMBER = re.compile(r"0|[1-9][0-9]{0,8}")
_SEEDS = 10

Edge = tuple[str, str]


@dataclass(frozen=True)
class Graph:
    name: str
    original: Path
    plain: Path  # two tab-separated numbers a line, in the original's order; no loops or repeats
    directed: bool
    nodes: int
    edges: int
    seeds: tuple[str, ...]  # a few of the original's labels

    @property
    def direction(self) -> str:
        return "directed" if self.directed else "undirected"

    @property
    def heading(self) -> str:
        return f"### {self.name}: {self.nodes:,} nodes, {self.edges:,} edges, {self.direction}"


def generate_rmat(edges: int, folder: Path) -> Path:
    path = folder / f"rmat-{edges}.txt"
    flags = ("--edges", str(edges), "--undirected", "--seed", "1", "--out", path)
    measure([*COMMAND, "generate", "rmat", *flags], {"GM_HOME": str(folder)})
    return path


def from_rmat(edges: int, folder: Path) -> Graph:
    return from_file(generate_rmat(edges, folder), folder, undirected=True)


def from_file(path: Path, folder: Path, *, undirected: bool = False) -> Graph:
    arcs, says_undirected = _read(path)
    if not arcs:
        raise BenchError(f"{path} has no edges.")
    directed = not (undirected or says_undirected or all((b, a) in arcs for a, b in arcs))
    edges: dict[Edge, None] = {}
    for a, b in arcs:
        if directed or (b, a) not in edges:
            edges[a, b] = None
    labels = list(dict.fromkeys(label for edge in edges for label in edge))
    numbered = all(map(_SMALL_NUMBER.fullmatch, labels))
    ids = {label: label if numbered else number for number, label in enumerate(labels)}
    plain = folder / "plain.txt"
    with plain.open("w") as file:
        file.writelines(f"{ids[a]}\t{ids[b]}\n" for a, b in edges)
    seeds = tuple(random.Random(1).sample(labels, min(_SEEDS, len(labels))))
    return Graph(path.name, path.resolve(), plain, directed, len(labels), len(edges), seeds)


def _read(path: Path) -> tuple[dict[Edge, None], bool]:
    """The distinct arcs in the first two columns, and whether a comment says "undirected"."""
    arcs: dict[Edge, None] = {}
    undirected = False
    may_be_header = bool({".csv", ".tsv"} & set(path.suffixes))
    try:
        with _OPENERS.get(path.suffix, open)(path, "rt", encoding="utf-8-sig") as file:
            for number, line in enumerate(file, 1):
                if line.startswith(("#", "%", "p tw ")):
                    undirected = undirected or bool(_SAYS_UNDIRECTED.match(line))
                elif fields := line.replace(",", " ").split():
                    if len(fields) < 2:
                        raise BenchError(f"Line {number} of {path} is not a source and a target.")
                    if fields[0] != fields[1] and (fields[0].isdecimal() or not may_be_header):
                        arcs[fields[0], fields[1]] = None
                    may_be_header = False
    except (OSError, EOFError, UnicodeError, lzma.LZMAError) as error:
        raise BenchError(f"{path} cannot be read as an edge list: {error}.") from error
    return arcs, undirected
