"""Whether a file's nodes go by their ids or by their labels."""

import re
from collections import Counter

from graphminer.readers.formats.documents.records import Records
from graphminer.readers.io.source import shown
from graphminer.readers.model import Layout

_SERIAL = re.compile(r"n?[0-9]+(::n[0-9]+)*")


def name_nodes(records: Records, layout: Layout) -> dict[str, str]:
    """Each id's name. No two are the same."""
    ids = {key: key for key in (*records.ids, *records.ends)}
    _warn_of_odd_ids(records, layout)
    obstacle = None
    for attribute, labels in records.labels.items():
        if all(key == label for key, label in labels.items()):
            if labels:
                return ids
            continue
        names = ids | labels
        unlabelled = len(ids) - len(labels)
        # An id such as JFK was chosen by somebody, and `name` only describes it.
        if attribute == "name" and not all(map(_SERIAL.fullmatch, ids)):
            obstacle = obstacle or ""
        elif unlabelled >= len(labels):
            obstacle = obstacle or f", since only {len(labels):,} of them have a {attribute}"
        elif len(set(names.values())) < len(names):
            [(label, count)] = Counter(names.values()).most_common(1)
            obstacle = obstacle or f", since {count:,} would share the {attribute} {shown(label)}"
        else:
            rest = f" Those with none keep their ids: {unlabelled:,}." if unlabelled else ""
            layout.note(f"Nodes go by their {attribute}s, which are unique, not by ids.{rest}")
            return names
    if obstacle is not None:
        layout.note(f"Nodes go by their ids{obstacle}.")
    return ids


def _warn_of_odd_ids(records: Records, layout: Layout) -> None:
    undeclared = [key for key in records.ends if key not in records.ids]
    if undeclared and records.ids:
        layout.warn(
            f"Ids that only edges name were added as nodes: {len(undeclared):,}, "
            f"such as {shown(undeclared[0])}."
        )
    if repeated := records.repeated_ids:
        layout.warn(
            f"Repeats of a node's id were taken as the same node: {len(repeated):,}, "
            f"such as {shown(repeated[0])}."
        )
