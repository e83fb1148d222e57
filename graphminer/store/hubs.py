"""Guards the listing of all nodes that share a neighbour, which a few hubs can make endless."""

from collections.abc import Callable
from itertools import accumulate

from graphminer.core.errors import InputError
from graphminer.core.queries import Relation, SqlFile
from graphminer.core.words import counted, in_a_list, label_text
from graphminer.store.workspace import Workspace

SQL = SqlFile("store/hubs")
# So many pairs take DuckDB seconds, and PostgreSQL a minute or two.
PAIRS_ALWAYS_ALLOWED = 20_000_000
# Social graphs and baskets have fewer for each membership, unless a few hubs make most of them.
PAIRS_FOR_EACH_MEMBER = 100
_NAMED = 3


def check_hubs(
    space: Workspace,
    degrees: Relation,
    nodes: Relation,
    max_group: int | None,
    setting: Callable[[int], object],
) -> str | None:
    """Refuse too many pairs, unless the user has set a limit. Say what that leaves out, if any.

    `degrees` has the `id` and `neighbors` of each node that may be shared. `setting` refers to
    `max_group` with some value.
    """
    counts: dict[int, int] = dict(space.rows(SQL.degree_counts(degrees=degrees)))
    pairs = list(accumulate(count * size * (size - 1) // 2 for size, count in counts.items()))
    members = sum(size * count for size, count in counts.items())
    allowed = max(PAIRS_ALWAYS_ALLOWED, PAIRS_FOR_EACH_MEMBER * members)
    fitting = (size for size, total in zip(counts, pairs, strict=True) if total <= allowed)
    limit = max_group or max([2, *fitting])
    if not (hubs := sum(count for size, count in counts.items() if size > limit)):
        return None
    largest = space.rows(SQL.largest(degrees=degrees, nodes=nodes, above=limit, limit=_NAMED))
    named = [f"{label_text(node)[:60]!r} has {size:,}" for node, size in largest]
    which = f"{counted(hubs, 'group')} of over {limit:,} members ({in_a_list(named)})"
    if max_group:
        return f"{setting(limit)} leaves out {which}."
    raise InputError(
        f"The nodes that share a neighbour make about {pairs[-1]:,} pairs, which is too many. A "
        f"group is the neighbours of one node, and the cause is {which}. Pass {setting(limit)} or "
        f"less to leave such groups out, or {setting(max(counts))} to take them all and wait."
    )
