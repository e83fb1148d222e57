"""Ranks the pairs of columns that could be the ends of the edges."""

from collections.abc import Sequence
from functools import cached_property
from itertools import combinations, permutations

from graphminer.readers.roles import vocabulary as known
from graphminer.readers.roles.evidence import ColumnPair, Overlap, pair_of
from graphminer.readers.roles.points import COME_FIRST, ENOUGH, STAND_ALONE, Clue
from graphminer.readers.roles.sample import Sample, SampledColumn

_MAX_COLUMNS = 60
_MAX_PAIRS = 12


class Ranking:
    """Ranks pairs of the `free` columns. `given` is an end that the options name."""

    def __init__(
        self, sample: Sample, free: Sequence[SampledColumn], given: SampledColumn | None
    ) -> None:
        self._sample = sample
        self._free = free
        self._given = given
        free = [column for column in free if not sample.is_index(column)] or free
        self._fit = [column for column in free if not column.why_no_end]
        later = sorted(self._fit[2:], key=lambda column: not column.holds_things)
        compared = self._fit[:2] + later[:_MAX_COLUMNS]
        columns = ((given, each) for each in compared) if given else combinations(compared, 2)
        self.pairs = [pair_of(*each) for each in columns]
        self.first_two = pair_of(*[*filter(None, [given]), *free, *sample.columns][:2])
        # The first two that can hold nodes at all, as `user` and `page` do after a date.
        self.leading = self.pairs[0] if self.pairs else None

    def evidence(self, pair: ColumnPair) -> list[Clue]:
        if pair == self.leading and not self.doubt:
            return [*pair.evidence, COME_FIRST]
        if list(pair) == self.recurring_ids and not pair.is_lookup:
            return [*pair.evidence, STAND_ALONE]
        return pair.evidence

    def points(self, pair: ColumnPair) -> int:
        return sum(each.points for each in self.evidence(pair))

    def is_plausible(self, pair: ColumnPair) -> bool:
        return self.points(pair) >= ENOUGH or (pair == self.leading and not self.doubt)

    def best(self, pairs: Sequence[ColumnPair]) -> list[ColumnPair]:
        """Sort pairs, and drop those that only describe another's ends, as names or cities do."""

        # Of an id and a name that are equally good, the id is the safer.
        def score(pair: ColumnPair) -> tuple[int, int]:
            return self.points(pair), sum("id" in column.words for column in pair)

        ranked = sorted(pairs, key=score, reverse=True)[:_MAX_PAIRS]

        def describes(pair: ColumnPair, other: ColumnPair) -> bool:
            if ranked.index(pair) > ranked.index(other):
                is_alias = other.is_renamed_in(pair) or other.determines(pair)
                return is_alias and 0.8 * pair.distinct <= other.distinct
            # Accounts beat their banks, whatever the names, unless the banks come first.
            is_finer = other.is_named_as_pair and other.overlap is not Overlap.NONE
            is_finer &= pair.distinct < 0.8 * other.distinct and pair != self.first_two
            return is_finer and other.determines(pair)

        return [pair for pair in ranked if not any(describes(pair, other) for other in ranked)]

    @cached_property
    def recurring_ids(self) -> list[SampledColumn]:
        return [
            each
            for each in self._fit
            if each.holds_things and not (each.is_key or each.is_attribute)
        ]

    @cached_property
    def unfit(self) -> list[SampledColumn]:
        """Return those of the first two columns that cannot hold nodes."""
        return [each for each in self.first_two if each.why_no_end and each is not self._given]

    @cached_property
    def doubt(self) -> str | None:
        """Say what speaks against the leading pair, as a clause."""
        if (pair := self.leading) is None or pair.parent:
            return None
        if code := self._code_in(pair):
            return f"{code.title} may describe the rows"
        others = [column for column in self._fit if column not in pair and _may_be_nodes(column)]
        key = next((each for each in pair if each.is_key and each is not self._given), None)
        if not self._sample.is_named:
            is_odd = (others and pair.first.shape != pair.second.shape) or self._numbers_edges()
            return f"{key.title} is a key" if key and is_odd else None
        # Each node may have one edge, to its nearest neighbour for example.
        are_few_people = len(pair.first.cells) < 10 and "user" in known.KINDS.get(
            pair.first.noun, ()
        )
        is_one_each = not others and (
            pair.second.has(known.RELATIVES - known.SUPERIORS)
            or (are_few_people and pair.second.holds_things)
        )
        if key and key.numbers_rows_by_name and not (pair.is_named_as_pair or is_one_each):
            return f"{key.title} is a key"
        # Two columns, and then only numbers, dates and remarks, are an edge list as they stand.
        has_rival = any(each.is_named_as_pair for each in self.pairs[1:])
        if pair == self.first_two and not others and (pair.is_named_as_pair or not has_rival):
            return None
        against = [each for each in pair.evidence if each.points < 0]
        if pair.overlap is Overlap.STRONG and sum(each.points for each in against) > -ENOUGH:
            return None
        if against:
            return against[0].reason
        if pair.is_lookup:
            return f"one of {pair.title} follows from the other"
        if all(each.is_unique for each in pair) and others and not pair.is_named_as_pair:
            return f"no value of {pair.title} recurs"
        return f"{others[0].title} may be an end too" if others and self.unfit else None

    def _code_in(self, pair: ColumnPair) -> SampledColumn | None:
        """Return a code that is unlike its partner, if another column is like that partner."""
        if self._given or pair.is_named_as_pair or pair.overlap is Overlap.STRONG:
            return None
        for code, partner in permutations(pair):
            rivals = (each for each in self.pairs if code not in each and partner in each)
            if code.is_code and any(map(_may_be_one_kind, rivals)):
                return code
        return None

    def _numbers_edges(self) -> bool:
        """Return whether the first column counts the rows, and the next two share values."""
        if len(self._fit) < 3 or not self._fit[0].counts_up or self._fit[2].has_few_values:
            return False
        return len(self._fit[0].cells) >= 10 and pair_of(*self._fit[1:3]).shared > 0.25


def _may_be_one_kind(pair: ColumnPair) -> bool:
    is_alike = pair.looks_alike or pair.overlap is not Overlap.NONE
    return is_alike and not any(column.is_code or column.has_few_values for column in pair)


def _may_be_nodes(column: SampledColumn) -> bool:
    is_remark = column.is_numeric or column.has_few_values or column.is_attribute
    return column.holds_things or not is_remark
