"""`gm batch`."""

from pathlib import Path

import click

from graphminer.cli import flags
from graphminer.cli.help import Command
from graphminer.cli.session import Invocation

_PATH = click.Path(readable=False, path_type=Path)


@Command(
    "batch",
    blurb="many files, compared",
    example="gm batch datasets/ extra.csv --out results --skip eigen",
    argument=click.Argument(
        ["paths"], metavar="FILE_OR_FOLDER...", nargs=-1, required=True, type=_PATH
    ),
    flags={
        "Output": flags.folder_flags("Put each graph's folder here, instead of in output/."),
        "Analyses": flags.analysis_flags(),
        "Reading each file": [*flags.READING, *flags.FILTERS],
        "The database": flags.MINING,
    },
).runs
def batch(call: Invocation) -> int:
    """Mine many files or folders, and compare them in one table.

    Each dataset gets an output folder of its own, and the table is written as comparison.csv and
    as the page index.html, which also lays their distributions over one another. NAME.priors.csv
    beside a dataset is used as its priors. If one fails, the rest still run, and the exit status
    is 1.
    """
    from graphminer.cli.batch_run import BatchRun  # it brings in NumPy

    return BatchRun(call).run()
