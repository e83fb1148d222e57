"""Chooses the source and the target: by the options, by the usual names, or by the evidence."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations

from graphminer.errors import InputError, UsageError
from graphminer.readers.io.source import shown
from graphminer.readers.roles import vocabulary as known
from graphminer.readers.roles.evidence import ENOUGH, Evidence, Overlap, Pair
from graphminer.readers.roles.names import Link, usual_ends
from graphminer.readers.roles.question import Choice, Question, flags_for, question
from graphminer.readers.roles.sample import Kind, Sample, SampledColumn

# A reading must be this many points ahead of any other graph in the table.
_LEAD = 2
_MOST_COLUMNS = 60
_MOST_COMPARED = 12
_FIRST = Evidence(3, "they come first")


@dataclass(frozen=True)
class Ends:
    source: Sequence[SampledColumn]
    target: Sequence[SampledColumn]
    why: str
    is_guess: bool = False  # whether the user might have expected the first two columns
    warnings: list[str] = field(default_factory=list)


def choose_ends(sample: Sample, asked: Mapping[str, tuple[int, ...]]) -> Ends:
    """Raises UnclearColumns if the table has no reading, or more than one."""
    source, target = ([sample.columns[at] for at in asked.get(r, ())] for r in ("source", "target"))
    if source and target:
        return Ends(source, target, "it was asked for")
    if len(source + target) > 1:
        raise UsageError("An id of several columns needs both --source and --target.")
    taken = {index for indexes in asked.values() for index in indexes}
    free = [column for column in sample.columns if column.index not in taken]
    if len(free) + len(source + target) < 2:
        raise InputError(f"{sample.place} has no column left for an end. Check the options.")
    ends = _Chooser(sample, free, next(iter(source + target), None), bool(target)).choose()
    for (column,), role in (ends.source, "source"), (ends.target, "target"):
        if role not in asked:
            refuse_twins(sample, column, role, [*ends.source, *ends.target])
    return ends


def refuse_twins(
    sample: Sample, column: SampledColumn, role: str, used: Sequence[SampledColumn]
) -> None:
    """A name that two columns share chooses neither, unless both are used."""
    twins = [each for each in sample.columns if column.name and each.name == column.name]
    if len(twins) > 1 and not set(twins) <= set(used):
        raise InputError(
            f"{sample.place} has {len(twins)} columns named {shown(column.name)}. "
            f"Choose one by its number, as in --{role} {column.index + 1}."
        )


class _Chooser:
    """`given` is the one end that the options name, if they do."""

    def __init__(
        self,
        sample: Sample,
        free: Sequence[SampledColumn],
        given: SampledColumn | None,
        given_is_target: bool,
    ) -> None:
        self._sample = sample
        self._free = [column for column in free if not sample.is_index(column)] or list(free)
        self._given = given
        self._given_is_target = given_is_target
        self._candidates = [column for column in self._free if not column.why_no_end]
        likeliest = sorted(self._candidates[2:], key=lambda column: not column.holds_things)
        compared = self._candidates[:2] + likeliest[:_MOST_COLUMNS]
        self._pairs = [
            _pair(*columns)
            for columns in (
                ((given, each) for each in compared) if given else combinations(compared, 2)
            )
        ]
        self._front = _pair(*[*filter(None, [given]), *self._free, *free][:2])
        # The first two columns that can hold nodes at all.
        self._leading = self._pairs[0] if self._pairs else None
        self._doubt = self._doubt_of(self._leading) if self._leading else None

    def choose(self) -> Ends:
        if usual := self._usual():
            warnings = [
                f"The same id occurs with different values of {choice[0][0].title}. If those are "
                f"different nodes, pass {flags_for(self._sample, choice)}."
                for choice in self._with_namespace(_pair(*usual))
            ]
            return Ends(usual[:1], usual[1:], "it has a usual name", warnings=warnings)
        if self._has_no_alternative():
            return self._ends(self._front, "there is no other pair of ids")
        if not self._sample.is_named:
            return self._by_position()
        return self._by_evidence()

    def _usual(self) -> list[SampledColumn] | None:
        for indexes in usual_ends(self._sample.names):
            ends = [self._sample.columns[index] for index in indexes]
            if _is_span(_pair(*ends)):
                continue
            if given := self._given:
                others = [end for end in ends if end in self._free]
                if not others:
                    continue
                return [others[0], given] if self._given_is_target else [given, others[-1]]
            if all(end in self._free for end in ends):
                return ends
        return None

    def _has_no_alternative(self) -> bool:
        """Whether the first two columns are all that there is, be they dates or decimals."""
        front = self._front
        if any(self._is_weighed(pair) for pair in self._pairs) and len(self._sample.columns) > 2:
            return False
        unfit = [column for column in front if column.why_no_end and column is not self._given]
        if len(self._sample.columns) == 2:
            return len(unfit) != 1 or unfit[0].kind is Kind.NOTHING or front.overlap != Overlap.NONE
        return bool(unfit) and front.overlap is not Overlap.NONE

    def _is_weighed(self, pair: Pair) -> bool:
        """With no header, a third column of numbers is a weight unless its values object."""
        return self._sample.is_named or pair.overlap is Overlap.TELLING or pair.second.index < 2

    def _by_position(self) -> Ends:
        """With no names, only shared values can overrule the first two columns."""
        ranked = self._distinct_readings(
            [pair for pair in self._ranked() if pair.overlap is Overlap.TELLING]
        )
        rivals = [pair for pair in ranked if not any(column.has_few_values for column in pair)]
        if self._leading and set(self._leading) == set(self._front):
            front = self._leading
            rivals = [pair for pair in rivals if pair is not front and _is_one_domain(pair)]
            if front.overlap is Overlap.TELLING or (_is_one_domain(front) and not rivals):
                return self._ends(front, "they come first")
            if rivals and not (front.overlap is Overlap.BY_CHANCE and _is_one_domain(front)):
                raise self._ask(f"{_titles(rivals[0])} share values, unlike {_titles(front)}")
            if self._doubt:
                raise self._ask(self._doubt)
            return self._ends(front, "they come first")
        if len(rivals) == 1:
            return self._ends(rivals[0], "they share values")
        raise self._ask(self._against_the_first_two())

    def _by_evidence(self) -> Ends:
        plausible = [
            pair
            for pair in self._ranked()
            if self._points(pair) >= ENOUGH or (pair is self._leading and not self._doubt)
        ]
        if not plausible:
            raise self._ask(self._against_the_first_two())
        best, *others = self._distinct_readings(plausible)
        if others and self._points(best) - self._points(others[0]) < _LEAD:
            doubt = f"they may be {_titles(best)}, or {_titles(others[0])}"
            raise self._ask(doubt, [best, *others])
        if composite := self._with_namespace(best):
            doubt = f"the same id occurs with different values of {composite[0][0][0].title}"
            raise question(self._sample, doubt, [*composite, self._choice(best)])
        reasons = [each.reason for each in self._evidence(best) if each.points > 0]
        return self._ends(best, _joined(reasons), self._warnings(best))

    def _ranked(self) -> list[Pair]:
        """Of an id and a name that are equally good, the id is the safer."""
        return sorted(
            self._pairs,
            key=lambda pair: (-self._points(pair), -sum("id" in end.words for end in pair)),
        )

    def _points(self, pair: Pair) -> int:
        return sum(each.points for each in self._evidence(pair))

    def _evidence(self, pair: Pair) -> list[Evidence]:
        evidence = list(pair.evidence)
        if pair is self._leading and not self._doubt:
            evidence.append(_FIRST)
        elif list(pair) == self._recurring_ids() and not pair.is_lookup:
            evidence.append(Evidence(2, "no other column has ids that recur"))
        return evidence

    def _recurring_ids(self) -> list[SampledColumn]:
        return [
            column
            for column in self._candidates
            if column.holds_things and not (column.is_key or column.is_attribute)
        ]

    def _distinct_readings(self, ranked: Sequence[Pair]) -> list[Pair]:
        """Without the pairs that only describe another's ends, as their names or cities do."""
        ranked = ranked[:_MOST_COMPARED]

        def describes(pair: Pair, other: Pair) -> bool:
            is_behind = ranked.index(pair) > ranked.index(other)
            is_coarser = (
                pair.distinct < 0.8 * other.distinct
                and other.is_named_as_pair
                and other.overlap is not Overlap.NONE
                and (set(pair) != set(self._front) or is_behind)
            )
            is_alias = is_behind and pair.distinct * 0.8 <= other.distinct
            return (is_coarser or is_alias) and other.determines(pair)

        return [pair for pair in ranked if not any(describes(pair, other) for other in ranked)]

    def _doubt_of(self, pair: Pair) -> str | None:
        """What speaks against taking the first two columns that can hold nodes."""
        if pair.parent or (pair.overlap is Overlap.TELLING and self._points_against(pair) > -4):
            return None
        guessed = [column for column in pair if column is not self._given]
        others = [
            column
            for column in self._candidates
            if column not in pair
            and (column.holds_things or not (column.is_numeric or column.has_few_values))
        ]
        key = next((column for column in guessed if column.is_key), None)
        if not self._sample.is_named:
            return f"{key.title} is a key" if key and others and not _is_one_domain(pair) else None
        # Two columns, and then only numbers and dates, are an edge list whatever they hold.
        if set(pair) == set(self._front) and not others:
            is_row_id = key and key.is_named_as_id and not pair.is_named_as_pair
            return f"{key.title} is a key" if key and is_row_id and key.index == 0 else None
        against = [each.reason for each in pair.evidence if each.points < 0]
        if not against and pair.is_lookup:
            return f"one of {_titles(pair)} follows from the other"
        if not against and set(pair) != set(self._front) and others:
            return self._against_the_first_two()
        return against[0] if against else None

    def _points_against(self, pair: Pair) -> int:
        return sum(min(each.points, 0) for each in pair.evidence)

    def _against_the_first_two(self) -> str:
        for column in self._front:
            if column.why_no_end and column is not self._given:
                return f"{column.title} {column.why_no_end.removeprefix('it ')}"
        return self._doubt or "no two columns look like them"

    def _with_namespace(self, pair: Pair) -> list[Choice]:
        """The ends with a second column each, such as a data set, if equal ids differ in it."""
        if not pair.names or self._given:
            return []
        for other in self._pairs:
            in_step = other.names and other.names.markers in (
                pair.names.markers,
                pair.names.markers[::-1],
            )
            if in_step and set(other).isdisjoint(pair) and other.first.noun in known.NAMESPACES:
                if in_step and other.names and other.names.markers != pair.names.markers:
                    other = Pair(other.second, other.first)
                if _ids_recur_across(pair, other):
                    scope = dict(zip(pair, other, strict=True))
                    source, target = pair.ends
                    return [([scope[source], source], [scope[target], target])]
        return []

    def _warnings(self, best: Pair) -> list[str]:
        """Where only their place sets two columns of ids apart from a third."""
        if best.is_named_as_pair or best.parent or best.overlap is Overlap.TELLING:
            return []
        others = [
            column.title
            for column in self._recurring_ids()
            if column not in best
            and not column.has_few_values
            and not any(_pair(column, end).is_lookup for end in best)
        ]
        if not others:
            return []
        return [
            f"The ends were taken to be {_titles(best)}, but there are ids in "
            f"{_joined(others[:3])} too. --source and --target settle it."
        ]

    def _choice(self, pair: Pair) -> Choice:
        source, target = pair.ends
        if self._given and (target is self._given) != self._given_is_target:
            source, target = target, source
        return [source], [target]

    def _ends(self, pair: Pair, why: str, warnings: Sequence[str] = ()) -> Ends:
        source, target = self._choice(pair)
        return Ends(source, target, why, (source[0].index, target[0].index) != (0, 1), [*warnings])

    def _ask(self, doubt: str, likeliest: Sequence[Pair] = ()) -> Question:
        pairs = likeliest or self._distinct_readings(self._ranked())
        close = [pair for pair in pairs if self._points(pair) >= self._points(pairs[0]) - _LEAD]
        if len(self._sample.columns) == 2 or not self._sample.is_named:
            close = [
                *close[:2],
                *([self._front] if all(set(p) != set(self._front) for p in close[:2]) else []),
            ]
        return question(self._sample, doubt, list(map(self._choice, close)))


def _pair(*columns: SampledColumn) -> Pair:
    return Pair(*sorted(columns, key=lambda column: column.index))


def _is_span(pair: Pair) -> bool:
    """A `from` and a `to` may also bound a time or a range."""
    if pair.names is None or pair.names.link is not Link.FROM_TO:
        return False
    if not {"from", "start"} & set(pair.names.markers):
        return False
    if any(column.kind in (Kind.DATES, Kind.CLOCK_TIMES) for column in pair):
        return True
    is_range = "start" in pair.names.markers and all(column.is_numeric for column in pair)
    return is_range and pair.second.index > 1 and pair.overlap is Overlap.NONE


def _is_one_domain(pair: Pair) -> bool:
    """Whether the two columns could name the same nodes, by the look and number of their values."""
    one, other = pair
    if one.kind is not other.kind or (one.shape != other.shape and pair.overlap is Overlap.NONE):
        return False
    return pair.overlap is not Overlap.NONE or one.kind is not Kind.INTEGERS


def _ids_recur_across(ids: Pair, scopes: Pair) -> bool:
    seen: dict[str, str] = {}
    return any(
        label and scope and seen.setdefault(label, scope) != scope
        for end, column in zip(ids, scopes, strict=True)
        for label, scope in zip(end.labels, column.labels, strict=True)
    )


def _titles(pair: Pair) -> str:
    return " and ".join(column.title for column in pair.ends)


def _joined(items: Sequence[str]) -> str:
    return " and ".join([", ".join(items[:-1]), items[-1]] if items[1:] else items)
