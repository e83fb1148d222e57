"""The sample that the chooser of roles gets: a table's first rows, under its columns' names."""

from collections.abc import Sequence
from dataclasses import replace

from graphminer.readers.edgelist.delimited import Table
from graphminer.readers.edgelist.heading import numbers_its_columns
from graphminer.readers.io.source import shown
from graphminer.readers.model import ReadOptions
from graphminer.readers.roles.asked import names_asked, names_edges
from graphminer.readers.roles.measures import likely_weight
from graphminer.readers.roles.names import name_a_pair, things_in
from graphminer.readers.roles.sample import Declared, Sample, sample_of


def table_sample(table: Table, options: ReadOptions, declared: Sequence[Declared]) -> Sample:
    """The names are the header's, or else those of a last comment such as `# src dst`."""

    def under(names: Sequence[str]) -> Sample:
        return sample_of(table.source.name, names, [row.fields for row in table.sample], declared)

    if header := table.header:
        # A data frame calls the values of a stacked matrix 0.
        by_position = numbers_its_columns(header) or header.fields[2:] == ["0"]
        return replace(under(header.fields), by_position=by_position)
    names = table.last_comment if options.header is not False else []
    # A comment may as well be prose, so its words must be those of two ends.
    are_ends = names_edges(names, options) or name_a_pair(names) or all(map(things_in, names[:2]))
    if len(names) == table.width and are_ends:
        sample = under(names)
        # A comment describes a plain edge list, whose third column is its weight by any name.
        is_plain = not names_asked(options) and likely_weight(sample.columns[3:]) is None
        return replace(sample, by_position=is_plain)
    if names_asked(options) and options.header is None:
        first = table.sample[0]
        raise table.source.error(
            first.line,
            f"{shown(first.text)} is no header with {', '.join(map(shown, names_asked(options)))}. "
            "Check the names, or give the columns by their numbers from 1.",
        )
    return under([""] * table.width)
