"""The shapes that tables have: a hierarchy, two sides, scoped ids and a stated direction."""

from collections.abc import Iterator, Sequence

from graphminer.readers.model import Sides
from graphminer.readers.roles import vocabulary as known
from graphminer.readers.roles.evidence import ColumnPair, Overlap
from graphminer.readers.roles.names import find_named, pairing
from graphminer.readers.roles.question import Choice
from graphminer.readers.roles.sample import Sample, SampledColumn

IS_UNDIRECTED = {"directed": False, "undirected": True, "mutual": True, "": False}


def parent_end(pair: ColumnPair) -> SampledColumn | None:
    """Return the end at which an empty cell marks a root, and is no fault."""
    if pair.parent:
        return pair.parent
    named = [column for column in pair if column.has(known.PARENTS)]
    if len(named) == 1:
        return named[0]
    for key, other in (pair.first, pair.second), (pair.second, pair.first):
        is_row_id = key.is_unique and key.words[-1:] == ("id",) and not pair.is_named_as_pair
        if is_row_id and other.counts and other.counts.keys() <= key.counts.keys():
            return other
    return None


def sides_of(pair: ColumnPair) -> Sides:
    """Return whether the two ends are two kinds of thing, whose ids may be equal by accident."""
    one, other = pair
    if one.declared.refers_to and other.declared.refers_to:
        return Sides.ONE if one.declared.refers_to == other.declared.refers_to else Sides.TWO
    if pair.parent:
        return Sides.ONE
    kinds = [known.KINDS.get(column.noun, set()) for column in pair]
    related = pair.is_named_as_pair or any(column.has(known.RELATIVES) for column in pair)
    if all(kinds) and not kinds[0] & kinds[1]:
        return Sides.PERHAPS_TWO if related else Sides.TWO
    are_ids = one.is_named_as_id and other.is_named_as_id
    if related or not (are_ids or (one.noun and other.noun)) or (one.noun == other.noun != ""):
        return Sides.ONE
    # The serial ids of two tables overlap wherever they start.
    by_chance = pair.overlap is not Overlap.TELLING or (any(kinds) and one.is_numeric)
    are_things = any(kinds) or (one.holds_things and other.holds_things)
    return Sides.PERHAPS_TWO if are_things and by_chance else Sides.ONE


def scoped_ids(
    source: SampledColumn, target: SampledColumn, pairs: Sequence[ColumnPair]
) -> Iterator[Choice]:
    """Yield the ends with a second column each, such as a data set, if equal ids differ in it."""
    if not (names := pairing(source.name, target.name)):
        return
    for pair in pairs:
        is_scope = pair.first.noun in known.NAMESPACES and not {source, target} & set(pair)
        if is_scope and pair.names and set(pair.names.markers) == set(names.markers):
            scopes = list(pair) if pair.names.markers == names.markers else list(pair)[::-1]
            seen: dict[str, str] = {}
            if any(
                label and scope and seen.setdefault(label, scope) != scope
                for end, column in zip((source, target), scopes, strict=True)
                for label, scope in zip(end.labels, column.labels, strict=True)
            ):
                yield [scopes[0], source], [scopes[1], target]


def direction_column(sample: Sample) -> SampledColumn | None:
    """Find Gephi's Type column, which says of each edge whether it is directed."""
    if (index := find_named(sample.names, known.USUAL_DIRECTIONS)) is None:
        return None
    types = {value.lower() for value in sample.columns[index].values}
    return sample.columns[index] if types and types <= IS_UNDIRECTED.keys() else None
