"""DIMACS, and PACE's variant without letters: a problem line, then one edge on each line."""

from typing import NamedTuple

from graphminer.readers.formats.line_based.base import OTHER_FORMAT
from graphminer.readers.formats.line_based.lines import natural
from graphminer.readers.formats.line_based.numbered import NumberedReader, all_nodes
from graphminer.readers.io.source import shown
from graphminer.readers.model import Batches, EdgeBatch, NodeBatch


class _Problem(NamedTuple):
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


class DimacsReader(NumberedReader):
    format = "DIMACS"
    comments = b"c%#"

    def prepare(self) -> None:
        super().prepare()
        words = self.header()
        sizes = list(map(natural, words[2:]))
        if words[0] != "p" or len(sizes) != 2 or min(sizes) < 0:
            raise self.header_error(
                f"{shown(' '.join(words))} is not a DIMACS graph's problem line, such as "
                f"'p sp NODES ARCS'. {OTHER_FORMAT}"
            )
        name = words[1].lower()
        if name not in _PROBLEMS:
            raise self.header_error(
                f"the problem {shown(name)} is no graph that gm knows. "
                "If it is a graph, call it 'sp' if it is directed and 'edge' if not."
            )
        self.check_size(*sizes)
        self.layout.format = f"DIMACS, p {name}"
        if name != "asn":  # an assignment problem has two sides already
            self.refuse_bipartite()
        self._problem, self._sizes = _PROBLEMS[name], sizes
        self.value_name = self._problem.value
        self.layout.undirected = self._problem.letter == "e"

    def parse(self) -> Batches:
        problem, (nodes, edges) = self._problem, self._sizes
        found, width = 0, problem.width
        for lines in self.body():
            if not len(lines := lines[~lines.start_with(_NOT_EDGES)]):
                continue
            found += len(lines)
            lettered = lines.start_with(problem.letter.encode())
            lettered &= lines.ends[lines.first] - lines.starts[lines.first] == 1
            numbers = lines.skip_words(lettered)
            width = width or (3 if numbers.usual_count() > 2 else 2)
            good = (numbers.count == width) & (lettered | lines.start_with(b"0123456789"))
            self.require(lines, good, f"'{problem.letter}' with {_SHAPES[width]}")
            value_at = width - 1 if width > 2 else None
            yield EdgeBatch(*self.read_pairs(numbers[good], (nodes, nodes), value_at))
        if self.layout.undirected and edges == 2 * found > 0:
            # Some published colouring instances count each edge from both ends.
            self.layout.warn(
                f"The file declares {edges:,} edges and has {found:,}. "
                "It counts each of them twice, or else it is cut off."
            )
        else:
            self.check_count(found, edges, "edges")
        self.conclude_values()
        yield from map(NodeBatch, all_nodes(nodes))
