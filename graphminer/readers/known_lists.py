"""What the columns of a list of known nodes are called."""

import re

from graphminer.readers.edgelist.heading import Expected
from graphminer.readers.nodelists import NODE_LIST, ListKind, id_column
from graphminer.readers.numbers import is_number
from graphminer.readers.roles.names import plain, things_in, words
from graphminer.readers.roles.vocabulary import IDS, NODES, THINGS

_LABELS = ("label", "labels", "class", "target", "y", "fraud", "isfraud", "bad", "isbad")
_PARTIES = NODES | {"user", "customer", "client", "member", "merchant"}
_ENDS_IN_ID = re.compile(r"[a-z_ ]+[_ ]ids?", re.IGNORECASE)


def known_list(has_text_ids: bool) -> ListKind:
    """Where ids may be words, a first line in doubt is a node: if it is none, a warning follows."""
    expected = Expected(1, 1, _is_header, may_have_weights=True, keeps_words=has_text_ids)
    return ListKind(expected, _id_column, "label")


def names_labels(name: str) -> bool:
    return plain(name) in _LABELS


def is_id_of_thing(name: str) -> bool:
    """Tell whether a name is like account_id, and so unlike id, case_id and account_type."""
    return bool(things_in(name)) and words(name)[-1] in IDS and {*words(name)} <= (THINGS | IDS)


def _is_header(row: list[str]) -> bool:
    if any(map(is_number, row)):
        return False
    # Further right, a word such as `customer` may as well be a remark.
    starts_with_party = bool(row) and " ".join(words(row[0])) in _PARTIES
    has_id = any(_ENDS_IN_ID.fullmatch(field) or is_id_of_thing(field) for field in row)
    return starts_with_party or has_id or NODE_LIST.expected.knows(row)


def _id_column(names: list[str], primary_key: int | None = None) -> int:
    """Choose as in any list of nodes, but pass over the labels."""
    usual = id_column(names, primary_key)
    if not names_labels(names[usual]):
        return usual
    return next((at for at, name in enumerate(names) if name and not names_labels(name)), 0)
