"""Two sets that are linked too densely: see sql/analyses/anomalies/detectors/dense_block.sql."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import combinations
from statistics import median
from typing import Any, NamedTuple

from graphminer.analyses.anomalies.detectors import base, postgres, shared_hubs
from graphminer.analyses.base import Run, SqlFile, option
from graphminer.analyses.sides import TwoSides, two_sides
from graphminer.analyses.surprise import LEAST_AMONG_PEERS, group_surprise
from graphminer.core.queries import Name, Query, Table
from graphminer.core.words import percent, prediction_text
from graphminer.report.findings import MOST_NODES, Finding
from graphminer.report.findings.groups import MOST_DRAWN, evenly, named
from graphminer.store.derived import GraphTables

SQL = SqlFile("analyses/anomalies/detectors/dense_block")
_PICKS = [Name(f"pick{number}") for number in range(6)]  # the columns of `shingles`
_MAX_LINK_CHANCE = 0.5  # a link that the degrees make likelier is no evidence for a seed,
_MAX_TIMES_DEGREE = 2  # if it leads to a node with over this many times the degree
_BUCKETS_PER_SEED = 50  # one block fills many buckets
_MIN_LINKS_BY_TURN = 2, 3, 3, 3  # of a member to the other set: a seed may have only three nodes
# A member's odds of a link to the other set are 3 times that set's share of all edges, so a popular
# node joins no block. A huge block raises that share, so it is capped: half of a node's links do.
_MEMBER_LIMITS = {"min_odds_ratio": 3.0, "max_set_share": 0.25}
_MANY_TIMES_FEW = 2  # in a narrow block, against both its hubs and `min_size`
_MIN_MEAN_LINKS = 1.25  # of the many to the hubs: with fewer, they are separate stars that touch
_MAX_OVERLAP = 0.1  # of the smaller set: sets that share more are parts of one community
# Many blocks are the graph's normal structure, and so are a few that hold this share of its edges.
_MANY_BLOCKS, _FEW_BLOCKS, _USUAL_SHARE = 50, 5, 0.25
# So are a dozen that are mostly this loosely linked, as a town's people are with its shops.
_MANY_LOOSE_BLOCKS, _LOOSE_DENSITY = 12, 2 / 3
# Several blocks that hold over a hundredth of a large graph are mostly popular nodes and their
# followers. Flags are for reading, so only the smaller set of each is then flagged.
_LARGE_GRAPH, _SEVERAL_BLOCKS, _MAX_FLAGGED_SHARE = 10_000, 3, 0.01


class Candidate(NamedTuple):
    number: int
    smaller_side: int
    nodes: int
    edges: float
    expected: float
    surprise: float
    density: float


class SetPair(NamedTuple):
    """Two sets. A volume is the sum of a set's degrees."""

    number: int
    edges: int
    size: int
    volume: float
    other_size: int
    other_volume: float
    in_both: int

    @property
    def sizes(self) -> tuple[int, int]:
        return self.size, self.other_size

    def odds_ratio(self, total: float) -> float:
        """A large block raises its own degrees, which caps observed / expected, but not this."""
        leaving, other_leaving = self.volume - self.edges, self.other_volume - self.edges
        elsewhere = total - self.edges - leaving - other_leaving
        return self.edges * elsewhere / ((leaving + 1) * (other_leaving + 1))

    def candidate(self, total: float, surprise: float) -> Candidate:
        smaller_side = 1 if self.size <= self.other_size else 2
        expected = self.volume * self.other_volume / total
        figures = float(self.edges), expected, surprise, self.edges / math.prod(self.sizes)
        return Candidate(self.number, smaller_side, sum(self.sizes), *figures)


class Grown(NamedTuple):
    sets: Query
    blocks: list[Candidate]


class DenseBlock(base.Detector):
    kind, noun = "dense-block", "dense block"
    position, precedence, subject = 30, 110, "group"
    empty_summary = {"usual_blocks": 0}  # noqa: RUF012

    min_size: int = option(4, "The nodes in each of the two sets.", at_least=3)
    min_linked_share: float = option(0.3, "A member's share of the other set.", above=0, at_most=1)
    min_odds_ratio: float = option(20.0, "The odds of an edge against the degrees'.", at_least=1)
    max_seeds: int = option(200, "The candidates that are grown.", at_least=1, at_most=10_000)

    def detect(self, run: Run) -> base.Found:
        graph, facts = run.graph, run.graph.facts
        sides = two_sides(graph)
        # An edge between two sides has a direction of its own.
        total = float(facts.edges if facts.directed or sides else 2 * facts.edges)
        degrees = _degrees(graph, self.min_size)
        searches = [self._wide(graph, degrees, total)]
        searches += [self._narrow(graph, sides, total)] if sides else []
        if not (judged := [block for search in searches for block in search.blocks]):
            return base.Found([])

        sets = SQL.all_sets(parts=[search.sets for search in searches if search.blocks])
        blocks = _distinct(graph, sets, judged)
        odd = _unusual(blocks, facts.edges)
        summary = {"usual_blocks": len(blocks) - len(odd)}
        if not odd:
            return base.Found([], summary)
        kinds: list[Any] = ["integer"] * 3 + ["number"] * 4
        table = graph.table_of(dict(zip(Candidate._fields, kinds, strict=True)), odd)
        given = {"flags_both": not _are_communities(odd, facts.nodes), "directed": facts.directed}
        return base.Found([SQL.members(sets=sets, blocks=table, **given)], summary)

    def _wide(self, graph: GraphTables, degrees: Table, total: float) -> Grown:
        """Grow blocks in which each member is linked to several of the other set."""
        neighbors = _neighbors_in(graph)
        given = {"degrees": degrees, "total": total, "neighbors": neighbors(graph, degrees)}
        one = other = self._seeds(graph, given)
        given |= {"min_share": self.min_linked_share, **_MEMBER_LIMITS}
        growing = list(range(1, self.max_seeds + 1))
        for min_links in _MIN_LINKS_BY_TURN:
            given |= {"sets": other, "neighbors": neighbors(graph, other), "blocks": growing}
            one, other = other, graph.table(SQL.attached(min_links=min_links, **given))
            rows = list(map(SetPair._make, graph.rows(SQL.measured(one=one, other=other))))
            # A block seldom recovers from under half of the odds ratio that it needs.
            rows = [row for row in rows if row.odds_ratio(total) >= self.min_odds_ratio / 2]
            if not (growing := [row.number for row in rows]):
                break
        surprises = {
            row: group_surprise(
                row.edges, (row.volume, row.other_volume), total, degrees.rows, row.sizes
            )
            for row in rows
            if min(row.sizes) >= self.min_size
        }
        return Grown(SQL.both_sets(one=one, other=other), self._judged(surprises, total))

    def _narrow(self, graph: GraphTables, sides: TwoSides, total: float) -> Grown:
        """Take a few hubs that share neighbours, and the many nodes that are linked to any."""
        degrees, numbers = _degrees(graph, 1), range(self.max_seeds + 1, 2 * self.max_seeds + 1)
        few, side = shared_hubs.seeds(graph, sides, _arcs(graph), degrees, self.min_size, numbers)
        given = {"degrees": degrees, "total": total, "blocks": list(numbers), **_MEMBER_LIMITS}
        given |= {"sets": few, "neighbors": _neighbors_in(graph)(graph, few)}
        many = graph.table(SQL.attached(min_links=1, min_share=0.0, **given))
        surprises = {
            row: side[row.number].surprise(row.size, row.volume, row.edges - row.other_size)
            for row in map(SetPair._make, graph.rows(SQL.measured(one=few, other=many)))
            if row.other_size >= _MANY_TIMES_FEW * max(row.size, self.min_size)
            and row.edges >= _MIN_MEAN_LINKS * row.other_size
        }
        return Grown(SQL.both_sets(one=few, other=many), self._judged(surprises, total))

    def _seeds(self, graph: GraphTables, given: Mapping[str, Any]) -> Table:
        shingles = graph.table(
            SQL.shingles(max_chance=_MAX_LINK_CHANCE, max_times=_MAX_TIMES_DEGREE, **given)
        )
        pairs = [SQL.pair(shingles=shingles, picks=picks) for picks in combinations(_PICKS, 2)]
        shared, limit = graph.table(SQL.shared(pairs=pairs)), _BUCKETS_PER_SEED * self.max_seeds
        buckets = SQL.buckets(pairs=pairs, shared=shared, links=graph.links, limit=limit, **given)
        return graph.table(SQL.seeds(buckets=graph.table(buckets), limit=self.max_seeds, **given))

    def _judged(self, surprises: Mapping[SetPair, float], total: float) -> list[Candidate]:
        return [
            row.candidate(total, surprise)
            for row, surprise in surprises.items()
            if row.in_both <= _MAX_OVERLAP * min(row.sizes)
            and row.odds_ratio(total) >= self.min_odds_ratio
            and surprise >= self.min_surprise
        ]

    @staticmethod
    def describe(block: base.Pattern) -> Finding:
        few, many = block.at(1), block.at(2)
        one, other = sides = (many, few) if many[0].role == "source" else (few, many)
        sizes = [one[0].peers, other[0].peers]
        sets = [
            f"{side[0].peers:,} nodes ({named([each.label for each in side], side[0].peers)})"
            for side in sides
        ]
        edges, pairs = round(block.first.observed), sizes[0] * sizes[1]
        text = (
            f"{sets[0]} have {edges:,} edges {'to' if one[0].role == 'source' else 'with'} "
            f"{sets[1]}, where their degrees predict {prediction_text(block.first.expected)}. "
            f"That links {percent(edges, pairs)} of the pairs."
        )
        # Both sets are named and drawn, however large one is.
        left, right = (evenly(side, MOST_DRAWN // 2) for side in sides)
        picture = block.drawn([*left, *right], marked=len(left)) | {"shape": "two sets"}
        if sum(sizes) > len(left) + len(right):
            picture["caption"] = f"{len(left)} and {len(right)} of the nodes"
        block = replace(block, members=few[: max(MOST_NODES // 2, MOST_NODES - len(many))] + many)
        return block.finding(text, picture, sizes=sizes, density=edges / pairs)

    @staticmethod
    def remark(summary: Mapping[str, Any]) -> str:
        usual = summary["usual_blocks"]
        return f"Dense blocks are usual here: {usual:,} were seen and left out." if usual else ""


def _arcs(graph: GraphTables) -> Query:
    facts = graph.facts
    return SQL.arcs(edges=graph.edges, target_bit=int(facts.directed), loops=facts.self_loops)


def _neighbors(graph: GraphTables, vertices: Table) -> Query:
    return SQL.neighbors(vertices=vertices, arcs=_arcs(graph))


def _neighbors_in(graph: GraphTables) -> Callable[[GraphTables, Table], Query]:
    fast = _neighbors if graph.facts.directed else postgres.neighbors  # lists have no directions
    return graph.choose(_neighbors, postgres=fast)


def _degrees(graph: GraphTables, least: int) -> Table:
    given = {"arcs": _arcs(graph), "nodes": graph.degrees, "directed": graph.facts.directed}
    return graph.table(SQL.degrees(min_size=least, **given))


def _distinct(graph: GraphTables, sets: Query, blocks: list[Candidate]) -> list[Candidate]:
    """Of blocks that mostly overlap, keep the most surprising."""
    if len(blocks) < 2:
        return blocks
    rows = graph.rows(SQL.overlaps(sets=sets, blocks=[block.number for block in blocks]))
    shared = {(one, other): count for one, other, count in rows}
    kept: list[Candidate] = []
    for new in sorted(blocks, key=lambda block: (-block.surprise, block.number)):
        if all(
            2 * shared.get((new.number, old.number), 0) < min(new.nodes, old.nodes) for old in kept
        ):
            kept.append(new)
    return kept


def _unusual(blocks: list[Candidate], edges: int) -> list[Candidate]:
    """Where blocks are usual, keep those that lie beyond an exponential tail of the others."""
    *others, largest = sorted(each.edges for each in blocks)  # one block makes nothing usual
    hold_much = sum(others) >= _USUAL_SHARE * (edges - largest)
    are_loose = median(each.density for each in blocks) < _LOOSE_DENSITY
    many = _MANY_LOOSE_BLOCKS if are_loose else _MANY_BLOCKS
    if len(blocks) < (_FEW_BLOCKS if hold_much else many):
        return blocks
    scale = median(block.surprise for block in blocks) / math.log(2)
    again = (
        block._replace(surprise=block.surprise / scale / math.log(10) - math.log10(len(blocks)))
        for block in blocks
    )
    return [block for block in again if block.surprise >= LEAST_AMONG_PEERS]


def _are_communities(blocks: list[Candidate], nodes: int) -> bool:
    is_much = sum(block.nodes for block in blocks) > _MAX_FLAGGED_SHARE * nodes
    return is_much and nodes >= _LARGE_GRAPH and len(blocks) >= _SEVERAL_BLOCKS
