"""Which column of a table is what: one chooser, for every kind of file and database.

The options come first, and then the usual names. Otherwise each pair of columns is weighed by its
names, its sampled values and its keys, and a table with no clear winner is a question to the user.
"""

from graphminer.core.errors import InputError
from graphminer.readers.model import ReadOptions
from graphminer.readers.roles.asked import asked_columns
from graphminer.readers.roles.chosen import Roles
from graphminer.readers.roles.ends import Ends, choose_ends, refuse_twins
from graphminer.readers.roles.lists import choose_ends_with_lists, with_one_member
from graphminer.readers.roles.measures import choose_measures
from graphminer.readers.roles.sample import Sample


def choose_roles(sample: Sample, options: ReadOptions) -> Roles:
    """Give each column its role. Raise UnclearColumns where the user has to choose."""
    if len(sample.columns) < 2:
        raise InputError(
            f"{sample.place} has only one column, and an edge needs a source and a target."
        )
    asked = asked_columns(sample.names, options, sample.place)
    if "sequence" in asked:  # until the store has ordered the rows, a node is at both ends
        node = [sample.columns[asked["sequence"][0]]]
        ends = Ends(node, node, "it was asked for")
    elif "split" in asked:
        sample = with_one_member(sample, asked["split"], options.split_on)
        ends = choose_ends_with_lists(sample, asked)
    else:
        ends = choose_ends(sample, asked)
    measures = choose_measures(sample, [*ends.source, *ends.target], asked, options)
    roles = Roles(sample, options, asked, ends, measures)
    for role, (column, _) in measures.items():
        has_twin = column.name and sample.names.count(column.name) > 1
        if role == "time" and role not in asked and has_twin:
            roles.leave_out(role, "another column has the same name")
        elif role not in asked:
            refuse_twins(sample, column, role, [*ends.source, *ends.target, column])
    return roles
