"""The commands, by purpose."""

import click

from graphminer.analyses import declared
from graphminer.cli.commands import (
    batch,
    daily,
    draw,
    generate,
    inspect,
    making,
    managing,
    mining,
    stored,
)
from graphminer.cli.help import Command, Program


def gm() -> click.Group:
    by_purpose: dict[str, list[Command]] = {}
    for kind in declared().values():
        by_purpose.setdefault(kind.purpose, []).append(mining.analysis_command(kind))
    program = Program(
        {"Run them all": [mining.analyze, batch.batch], **by_purpose},
        {
            "Each day": daily.COMMANDS,
            "Results": [*stored.COMMANDS, draw.draw],
            "Make graphs": [inspect.inspect, *making.COMMANDS, generate.generate],
            "Manage": managing.COMMANDS,
        },
    )
    return click.version_option(package_name="graphminer", message="gm %(version)s")(program)
