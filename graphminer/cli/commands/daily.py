"""The commands of the daily job: refresh, findings, dismiss and copy."""

import click

from graphminer.cli import flags
from graphminer.cli.cases import COLUMNS, case_rows, case_table, change_lines
from graphminer.cli.checks import file_keywords
from graphminer.cli.exits import FOUND_NEW
from graphminer.cli.flags import flag
from graphminer.cli.formats import export
from graphminer.cli.help import Command
from graphminer.cli.session import Invocation
from graphminer.report.folder import PAGE

_NAME = click.Argument(["graph"], metavar="NAME")
_WRITING = {"The database": [each for each in flags.MINING if each.name != "no_store"]}


@Command(
    "refresh",
    example="gm refresh bank --fail-on-new --out reports/today",
    argument=_NAME,
    flags={
        "Options": [
            flag("--fail-on-new", f"Exit with {FOUND_NEW} if a finding is new, or is back."),
            flag(
                "--source-db URL", "Read the source from here, and remember all but its password."
            ),
            flag("--skip A,B", "Do not run these analyses, and empty their tables.", multiple=True),
            *flags.folder_flags("Also write the CSV files, plots and report here."),
        ],
        **_WRITING,
    },
).runs
def _refresh(call: Invocation) -> int:
    """Read a stored graph's source again, rerun its analyses, and say what changed.

    It is all or nothing: until it ends, readers see the old graph and results. Views and grants
    stay, and the tables that `gm export --into` made are refilled.
    """
    keywords = {"source_db": call["source_db"], "skip": ",".join(call["skip"])}
    call.terminal.print_headline = call.terminal.note
    with call.open_named(with_age=False) as graph:
        changes = graph.refresh(call["out"], **keywords, **file_keywords(call.given))
        call.terminal.note(graph.age.in_words)
        call.terminal.say(*change_lines(graph, changes))
    if call["out"]:
        call.terminal.say("", f"Files in {call['out']}")
        if not call["no_plots"]:
            call.terminal.say(f"Open {call['out'] / PAGE} for the report")
    return FOUND_NEW if call["fail_on_new"] and changes.new else 0


@Command(
    "findings",
    example="gm findings bank --new --format json",
    argument=_NAME,
    flags={
        "Options": [
            flag("--new", "Only those that the last run added."),
            flag("--all", "Also those that are dismissed or gone."),
            flags.FORMAT,
            flags.RAW_LABELS,
        ],
        "The database": flags.MINING,
    },
).runs
def _findings(call: Invocation) -> None:
    """List a stored graph's odd findings, from the most surprising.

    A finding keeps its id from run to run, for as long as it is the same case.
    """
    with call.open_named() as graph:
        cases = graph.findings(new=call["new"], all=call["all"])
    if call["format"] != "table":
        export(
            call["format"], COLUMNS, case_rows(cases, call["format"], raw_labels=call["raw_labels"])
        )
    elif cases:
        call.terminal.say(*case_table(cases))
    else:
        call.terminal.note(f"{graph.name} has no {'new' if call['new'] else 'open'} finding.")


@Command(
    "dismiss",
    example="gm dismiss bank k7m2qx --reason 'A ticket sale'",
    argument=[_NAME, click.Argument(["ids"], metavar="ID...", nargs=-1, required=True)],
    flags={
        "Options": [
            flag("--reason TEXT", "Why. It is needed, except with --undo."),
            flag("--by NAME", "Who decided. By default, the name under which you are logged in."),
            flag("--undo", "End the dismissal, and show the finding again."),
        ],
        "The database": flags.STORING,
    },
).runs
def _dismiss(call: Invocation) -> None:
    """Hide findings from `gm findings` and the report, until they grow clearly.

    gm keeps who dismissed each, when and why. That outlives reloads, and ends with `gm drop`.
    """
    with call.open_named() as graph:
        cases = graph.dismiss(call["ids"], call["reason"], by=call["by"], undo=call["undo"])
    for case in cases:
        done = "Undid the dismissal of" if call["undo"] else "Dismissed"
        call.terminal.note(f"{done} {case.id}, {case.kind}: {case.text}")


@Command(
    "copy",
    example="gm copy bank --db duckdb --to postgresql://me@host/team --replace",
    argument=_NAME,
    flags={
        "Options": [
            flag("--to URL", "The database to copy it to; '' is the embedded one.", required=True),
            flag("--name NAME", "Store the copy under this name."),
            flag("--replace", "Overwrite a graph of that name, and keep its dismissals."),
        ],
        "The database that it is in": flags.MINING,
    },
).runs
def _copy(call: Invocation) -> None:
    """Copy a stored graph to another database, with its results and findings.

    The two may be any of PostgreSQL, DuckDB and Spark. The copy is stored all at once.
    """
    with call.open_named() as graph:
        place = graph.copy(call["to"], name=call["name"], replace=call["replace"])
        call.terminal.note(f"Copied {graph.name} to {place}.")


COMMANDS = (_refresh, _findings, _dismiss, _copy)
