"""DIMACS, and PACE's variant without letters: a problem line, then one edge on each line."""

from dataclasses import dataclass, replace

from graphminer.core.events import Listener
from graphminer.readers.formats.lined.lines import natural
from graphminer.readers.formats.lined.numbered import (
    Values,
    all_nodes,
    check_size,
    read_pairs,
    usual_count,
)
from graphminer.readers.formats.lined.scan import OTHER_FORMAT, Batches, Scan
from graphminer.readers.io.source import Source, shown
from graphminer.readers.model import EdgeBatch, NodeBatch, Reading, ReadOptions


@dataclass(frozen=True)
class _Problem:
    letter: str  # e for an edge, a for an arc
    value: str = "value"  # what an edge's last number is
    width: int | None = None  # the numbers on an edge's line, if the problem fixes them


_PROBLEMS = {
    "sp": _Problem("a", "length"),
    "max": _Problem("a", "capacity"),
    "asn": _Problem("a", "cost"),
    "min": _Problem("a", "cost", 5),
    **dict.fromkeys(
        ("edge", "edges", "col", "clq", "mat", "tw", "td", "tdp", "tww", "vc", "ds", "cep"),
        _Problem("e"),
    ),
}
_SHAPES = {2: "two nodes", 3: "two nodes and a value", 5: "two nodes, two bounds and a cost"}
# Supplies, colours, coordinates and a generator's parameters.
_NOT_EDGES = b"nvdx"


def read_dimacs(source: Source, options: ReadOptions, listener: Listener) -> Reading:
    scan = Scan(source, options, listener, "DIMACS", b"c%#")
    words = scan.header()
    sizes = list(map(natural, words[2:]))
    if words[0] != "p" or len(sizes) != 2 or min(sizes) < 0:
        raise scan.header_error(
            f"{shown(' '.join(words))} is not a DIMACS graph's problem line, such as "
            f"'p sp NODES ARCS'. {OTHER_FORMAT}"
        )
    name = words[1].lower()
    if name not in _PROBLEMS:
        raise scan.header_error(
            f"the problem {shown(name)} is no graph that gm knows. "
            "If it is a graph, call it 'sp' if it is directed and 'edge' if not."
        )
    check_size(scan, *sizes)
    scan.layout.format = f"DIMACS, p {name}"
    if name != "asn":  # an assignment problem has two sides already
        scan.refuse_bipartite()
    scan.layout.undirected = _PROBLEMS[name].letter == "e"
    return scan.reading(_batches(scan, _PROBLEMS[name], *sizes))


def _batches(scan: Scan, problem: _Problem, nodes: int, edges: int) -> Batches:
    values = Values(scan, problem.value)
    found, width = 0, problem.width
    for lines in scan.body():
        if not len(lines := lines[~lines.start_with(_NOT_EDGES)]):
            continue
        found += len(lines)
        lettered = lines.start_with(problem.letter.encode())
        lettered &= lines.ends[lines.first] - lines.starts[lines.first] == 1
        numbers = replace(lines, first=lines.first + lettered, count=lines.count - lettered)
        width = width or (3 if usual_count(numbers) > 2 else 2)
        good = (numbers.count == width) & (lettered | lines.start_with(b"0123456789"))
        scan.require(lines, good, f"'{problem.letter}' with {_SHAPES[width]}")
        yield EdgeBatch(
            *read_pairs(
                scan, numbers[good], (nodes, nodes), values if width > 2 else None, width - 1
            )
        )
    if scan.layout.undirected and edges == 2 * found > 0:
        # Some published colouring instances count each edge from both ends.
        scan.layout.warnings.append(
            f"The file declares {edges:,} edges and has {found:,}. "
            "It counts each of them twice, or else it is cut off."
        )
    else:
        scan.check_count(found, edges, "edges")
    values.conclude()
    yield from map(NodeBatch, all_nodes(nodes))
