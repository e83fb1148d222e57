"""Column names as words, and how two names relate."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import combinations, product
from typing import NamedTuple

from graphminer.readers.roles import points
from graphminer.readers.roles import vocabulary as known

_REMARK = re.compile(r"(?<=\w)\s*\([^()]*\)$")
# Neo4j's headers end in a type, as in weight:float.
_TYPE = re.compile(r"(?<=\w):(int|long|float|double|string|date|(local)?datetime)$", re.IGNORECASE)
_CASE_CHANGE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
_WORD = re.compile(r"[^\W\d_]+|\d+")
# What pandas, Spark, DuckDB, Arrow, Polars and R call columns that have no name.
DEFAULT_NAME = re.compile(r"(_c?|column_?|f|V)?[0-9]+")
# As word1 and word2, or R's V1 and V2.
_NUMBERED_TWINS = re.compile(r"(V|[^\W\d]{3,} ?)1\n(?:\1)2")
ROW_NUMBERS = re.compile(r"__index_level_[0-9]+__|Unnamed: 0|")

_MARKERS = frozenset().union(
    known.FROM_WORDS, known.TO_WORDS, *known.FROM_TO_PAIRS, *known.COUNTERPARTS, *known.NUMBERINGS
)
_LONGEST_NAME = 200
_MAX_NAMES = 30


class Pairing(NamedTuple):
    link: points.Clue  # how two names relate
    markers: tuple[str, str]  # the words in which the names differ
    reversed: bool = False  # whether the second name is the source's

    @property
    def is_directed(self) -> bool:
        return self.link in (points.FROM_TO, points.LOOSE_FROM_TO)


def plain(name: str) -> str:
    """Strip a name of case, spacing, punctuation and a closing remark such as "(kg)"."""
    return re.sub(r"[\W_]", "", _REMARK.sub("", _TYPE.sub("", name)).casefold())


@lru_cache(maxsize=4096)
def words(name: str) -> tuple[str, ...]:
    """Split a name into words, in lower case.

    >>> words("Person1.id"), words("nameOrig"), words("movieid")
    (('person', '1', 'id'), ('name', 'orig'), ('movie', 'id'))
    """
    spaced = _CASE_CHANGE.sub(" ", _REMARK.sub("", _TYPE.sub("", name[:_LONGEST_NAME])))
    return tuple(
        part for word in _WORD.findall(spaced.casefold()) for part in _split_compound(word)
    )


def is_named_as_id_or_time(name: str) -> bool:
    """Go by the last word, as in customer_id or opened_on, but not in visits_per_year."""
    last = words(name)[-2:]
    return "per" not in last and not known.ENDS_OF_IDS_AND_TIMES.isdisjoint(last[-1:])


def find_named(names: Sequence[str], candidates: Iterable[str]) -> int | None:
    """Return the column of the first candidate that is there, whatever its case and spacing."""
    plain_names = [plain(name) for name in names]
    return next((plain_names.index(name) for name in candidates if name in plain_names), None)


def usual_ends(names: Sequence[str]) -> Iterator[tuple[int, int]]:
    """Yield the pairs of columns with the usual names of a source and a target, best first."""
    indexes = {plain(name): index for index, name in reversed(list(enumerate(names)))}
    for (source, target), suffix in product(known.USUAL_ENDS, known.USUAL_END_SUFFIXES):
        if source + suffix in indexes and target + suffix in indexes:
            ends = indexes[source + suffix], indexes[target + suffix]
            # After two other columns, a bare start and end are a span of time.
            if source + suffix != "start" or min(ends) < 2:
                yield ends


def pairing(one: str, other: str) -> Pairing | None:
    """Return how the names of two columns, in the table's order, relate."""
    if not (words(one) and words(other)):
        return None
    found = [
        marked
        for (first, stem), (second, same) in product(_marked(one), _marked(other))
        if stem == same and (marked := _paired(first, second, stem))
    ]
    if found:
        return max(found, key=lambda each: each.link.points)
    # A data frame tells two columns of one name apart as Account and Account.1.
    if words(other) in (words(one), (*words(one), "1"), (*words(one), "2")):
        return Pairing(points.NUMBERED, ("", ""))
    shorter, longer = sorted((words(one), words(other)), key=len)
    if longer[1:] == shorter and not known.IDS.issuperset(shorter):
        return Pairing(
            points.QUALIFIED, ("", longer[0]) if shorter == words(one) else (longer[0], "")
        )
    for first, second in product(words(one), words(other)):
        loose = _paired(first, second, "")
        if loose and loose.link is points.FROM_TO and min(len(first), len(second)) > 1:
            return loose._replace(link=points.LOOSE_FROM_TO)
    only_one, only_other = (set(words(a)) - set(words(b)) for a, b in ((one, other), (other, one)))
    if len(only_one) <= 1 and len(only_other) <= 1 and set(words(one)) & set(words(other)):
        return Pairing(points.ONE_WORD, ("".join(only_one), "".join(only_other)))
    return None


def resemble_names(fields: Sequence[str]) -> bool:
    """Return whether a row reads like the names of columns, which its values alone may not show."""
    known_names = [
        name
        for name in _word_fields(fields)
        # Kevin Page is a label, and kevin_page is not.
        if known.KNOWN.issuperset(words(name) if " " in name else words(name)[-1:])
    ]
    return len(known_names) > 1 or name_a_pair(fields)


def things_in(name: str) -> set[str]:
    """Return the words of a name that stand for nodes."""
    return set(words(name)) & known.THINGS


def name_from_and_to(fields: Sequence[str]) -> bool:
    """Return whether two fields are named as a pair, and not just as client and server are."""
    pairs = (pairing(one, other) for one, other in combinations(_word_fields(fields), 2))
    is_directed = any(pair and pair.link is points.FROM_TO for pair in pairs)
    return name_a_pair(fields) and (is_directed or any("_" in field for field in fields))


def name_a_pair(fields: Sequence[str]) -> bool:
    """Return whether two fields are named as a pair, in a way that two labels hardly would be."""
    if _NUMBERED_TWINS.fullmatch("\n".join([field for field in fields if field][:2])):
        return True
    for one, other in combinations(_word_fields(fields), 2):
        if (pair := pairing(one, other)) and pair.link is not points.ONE_WORD:
            is_long = pair.link is points.NUMBERED and len(words(one)) > 2
            if min(map(len, pair.markers)) > 2 or "from" in pair.markers or is_long:
                return True
    return False


def _word_fields(fields: Sequence[str]) -> list[str]:
    """Return the fields that are no codes and no addresses."""
    return [
        field
        for field in fields[:_MAX_NAMES]
        if words(field) and not re.search(r"[0-9]{2}|[0-9]$|@|/", field)
    ]


def _split_compound(word: str) -> tuple[str, ...]:
    """Split glued words: SQL folds case, so a table has `movieid` where the file had `movieId`."""
    if word in known.KNOWN or word in known.WHOLE_WORDS:
        return (word,)
    if word.removesuffix("s") in known.THINGS:
        return (word.removesuffix("s"),)
    if word.endswith("id"):
        return *_split_compound(word[:-2]), "id"
    for cut in range(2, len(word) - 1):
        if word[:cut] in known.KNOWN and word[cut:] in known.KNOWN:
            return word[:cut], word[cut:]
    return (word,)


@lru_cache(maxsize=4096)
def _marked(name: str) -> list[tuple[str, str]]:
    """List the ways to split a name into one word that marks an end, and the rest."""
    parts = words(name)
    whole = "".join(parts)
    splits = [(word, "".join(parts[:at] + parts[at + 1 :])) for at, word in enumerate(parts)]
    for marker in sorted(_MARKERS):
        if whole.startswith(marker) and len(whole) > len(marker) + 1:
            splits.append((marker, whole.removeprefix(marker)))
        if whole.endswith(marker) and len(whole) > len(marker) + 1:
            splits.append((marker, whole.removesuffix(marker)))
    return splits


def _paired(first: str, second: str, stem: str) -> Pairing | None:
    markers = first, second
    orders = markers, (second, first)
    for reverse, (start, end) in enumerate(orders):
        if (start, end) in known.FROM_TO_PAIRS or (
            start in known.FROM_WORDS and end in known.TO_WORDS
        ):
            return Pairing(points.FROM_TO, markers, bool(reverse))
    if any(order in known.COUNTERPARTS or _acts_on(*order) for order in orders):
        return Pairing(points.COUNTERPARTS, markers)
    # A bare x and y are coordinates.
    if known.NUMBERINGS.intersection(orders) and (stem or "x" not in markers):
        return Pairing(points.NUMBERED, markers)
    return None


def _acts_on(active: str, passive: str) -> bool:
    """Return whether two words relate as mentor and mentee do."""
    endings = product(known.ACTIVE_ENDINGS, known.PASSIVE_ENDINGS)
    return len(active) > 4 and any(
        active.endswith(one) and active.removesuffix(one) + other == passive
        for one, other in endings
    )
