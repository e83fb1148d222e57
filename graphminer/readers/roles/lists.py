"""Chooses the ends of a table that has lists in a column, and notices lists that are not split."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from graphminer.core.errors import InputError, UsageError
from graphminer.core.messages import ref
from graphminer.readers.cell_lists import ListSplitter
from graphminer.readers.io.source import shown
from graphminer.readers.model import ENDS
from graphminer.readers.roles.ends import Ends, choose_ends
from graphminer.readers.roles.question import spelling
from graphminer.readers.roles.sample import Kind, Sample, SampledColumn

# Of the members of lists, at least this share is known as ids. In names such as "Doe, Jane" or
# "Paris, Texas", hardly any part is.
LEAST_SHARE_OF_IDS = 0.25


def with_one_member(sample: Sample, lists: Sequence[int], separator: str | None) -> Sample:
    """Put a member in place of each list, so that the evidence is that of the nodes."""
    splitter, columns = ListSplitter(separator), list(sample.columns)
    for index in lists:
        members = (splitter.readable_members(cell) or [""] for cell in columns[index].cells)
        cells = [some[row % len(some)] for row, some in enumerate(members)]
        columns[index] = replace(columns[index], cells=cells)
    return replace(sample, columns=columns)


def choose_ends_with_lists(sample: Sample, asked: Mapping[str, tuple[int, ...]]) -> Ends:
    """A column of lists is an end. It is the target, unless the options or the evidence differ."""
    lists, others = asked["split"], {role: asked[role] for role in asked if role != "split"}

    def fits(ends: Ends) -> bool:
        return set(lists) <= {end[0].index for end in (ends.source, ends.target) if not end[1:]}

    with suppress(InputError, UsageError):
        if fits(ends := choose_ends(sample, others)):
            return ends
    open_roles = [role for role in ENDS if role not in others]
    if open_roles and not lists[1:] and lists not in others.values():
        others[open_roles[-1]] = lists
    if not fits(ends := choose_ends(sample, others)):
        raise UsageError(
            f"{ref('split')} is for the column of the sources, that of the targets, or both. "
            f"Choose the ends with {ref('source')} and {ref('target')}. If one end has lists in "
            f"two columns, such as To and Cc, join those first, as a {ref('query')} can."
        )
    return ends


def unsplit_lists(
    sample: Sample, unsplit: Sequence[SampledColumn], ends: Sequence[SampledColumn]
) -> Iterator[str]:
    """Warn of each column whose cells seem to be lists."""
    splitter, ids = ListSplitter(), {value for column in ends for value in column.counts}
    for column in (each for each in unsplit if each.kind is not Kind.INTEGERS):
        cells = (cell for cell in column.counts if cell[0] != "(")  # a tuple may well be an id
        lists = {cell: splitter.readable_members(cell) for cell in cells}
        lists = {cell: members for cell, members in lists.items() if members[1:]}
        if lists and _are_lists(lists, ids):
            yield (
                f"{column.subject} seems to hold lists, such as "
                f"{shown(next(iter(lists)))}, and each was taken as one node. For an edge to each "
                f"member, pass {ref(split=spelling(sample, column))}."
            )


def _are_lists(lists: Mapping[str, list[str]], ids: set[str]) -> bool:
    """Tell lists from names with a comma: a member is an id or an address, or changes places."""
    if all(cell.startswith(("[", "{")) for cell in lists):
        return True
    # A name has one comma or two.
    if len(set(map(len, lists.values()))) > 1 + any("," in cell for cell in lists):
        return True
    first = {members[0] for members in lists.values()}
    later = {member for members in lists.values() for member in members[1:]}
    known = {each for each in first | later if each in ids or "@" in each} | (first & later)
    return len(known) >= LEAST_SHARE_OF_IDS * len(first | later)
