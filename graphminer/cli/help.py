"""Commands and flags whose help is grouped by purpose."""

import inspect
import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any, Self

import click

from graphminer.cli.exits import error_lines, status_of
from graphminer.cli.flags import ManyValues
from graphminer.cli.session import Invocation
from graphminer.core.errors import GraphMinerError
from graphminer.core.messages import spelling_as
from graphminer.core.settings import unknown

_WIDTH = 80  # of the narrowest usual terminal
_COLUMN = 39


class Command(click.Command):
    """A command with an example, whose function may return an exit status."""

    def __init__(
        self,
        name: str,
        *,
        example: str,
        blurb: str = "",  # for `gm --help`, which describes only the mining commands
        argument: click.Argument | Sequence[click.Argument] = (),
        flags: Mapping[str, Sequence[click.Option]] | None = None,
        **context: Any,
    ) -> None:
        self.blurb, self.example, self._sections = blurb, example, flags or {}
        options = [flag for section in self._sections.values() for flag in section]
        context = {"help_option_names": ["-h", "--help"], "max_content_width": 100} | context
        arguments = [argument] if isinstance(argument, click.Argument) else argument
        super().__init__(name, context, params=[*arguments, *options])

    def runs(self, function: Callable[[Invocation], int | None], help: str | None = None) -> Self:
        """Set the command's function, whose docstring is the default help. It is a decorator."""
        self._function, self.help = function, help or inspect.getdoc(function)
        return self

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        greedy = {each.opts[0]: each.name for each in self.params if isinstance(each, ManyValues)}
        rest = super().parse_args(ctx, list(_one_value_each(args, greedy)))
        given = ctx.params
        given["words"] = [self.name, *args]
        # In `--from a b edges.txt`, the last word is the graph.
        for name in map(str, greedy.values()):
            sources = [given.get(source, "") for source in ("graph", "table", "query")]
            if sources == [None] * 3 and len(given[name] or ()) > 1:
                given["graph"], given[name] = given[name][-1], given[name][:-1]
        return rest

    def invoke(self, ctx: click.Context) -> int | None:
        call = Invocation(ctx.params)
        try:
            with spelling_as(call.terminal.spelling):
                return self._function(call)
        except GraphMinerError as error:
            call.terminal.tell(*error_lines(error, words=call["words"]))
            return status_of(error)
        finally:
            call.terminal.clear()

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Example"):
            formatter.write(f"  {self.example}\n")
        for title, flags in self._sections.items():
            if records := [record for flag in flags if (record := flag.get_help_record(ctx))]:
                with formatter.section(title):
                    formatter.write_dl(records, col_max=24)


def _one_value_each(words: Sequence[str], flags: Container[str]) -> Iterator[str]:
    """Rewrite `--from a b` as `--from a --from b`. A negative number is a value."""
    flag, taken = None, 0
    for word in words:
        if flag and not (taken and re.match(r"-\D", word)):
            yield from [flag, word] if taken else [word]
            taken += 1
        else:
            flag, taken = word if word in flags else None, 0
            yield word


class Program(click.Group):
    """Both kinds of command go by their purposes. Only those that mine are described."""

    def __init__(
        self, mining: Mapping[str, Sequence[Command]], others: Mapping[str, Sequence[Command]]
    ) -> None:
        self._mining, self._others = mining, others
        super().__init__(
            "gm",
            [command for commands in (*mining.values(), *others.values()) for command in commands],
            context_settings={"help_option_names": ["-h", "--help"]},
        )

    def format_help(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        lines = ["Usage: gm COMMAND [OPTIONS]    Mine large graphs with SQL, inside PostgreSQL."]
        columns: list[list[str]] = [[], []]
        for purpose, commands in self._mining.items():
            cells = [f"  {each.name:<{width}} {each.blurb}" for each in commands]
            min(columns, key=len).extend([f"{purpose}:", *cells])
        rows = zip_longest(*columns, fillvalue="")
        lines += [f"{left:<{_COLUMN}}{right}".rstrip() for left, right in rows]
        # These names explain themselves, and the help must fit one screen.
        lines.append("")
        for purpose, commands in self._others.items():
            names = f"{purpose}: {' '.join(str(each.name) for each in commands)}"
            if len(joined := f"{lines[-1]}  {names}".strip()) < _WIDTH:
                lines[-1] = joined
            else:
                lines.append(names)
        lines += ["`gm COMMAND --help` gives options and an example; `gm --version` the version."]
        formatter.write("\n".join(lines))

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        try:
            return super().parse_args(ctx, args)
        except click.NoSuchOption as error:
            flag = error.option_name
            if any(flag in each.opts for c in self.commands.values() for each in c.params):
                ctx.fail(f"Options follow the command's name: gm COMMAND ... {flag}")
            raise

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in self.commands and not ctx.resilient_parsing:
            if "." in args[0] or "/" in args[0]:
                ctx.fail(f"A command comes first, as in: gm analyze {args[0]}")
            ctx.fail(str(unknown("command", args[0], list(self.commands))))
        return super().resolve_command(ctx, args)
