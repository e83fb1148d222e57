"""Measure gm beside other ways to the same answers, and print the figures as Markdown."""

import argparse
import signal
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from . import machine
from .bench import Bench
from .commits import at_commit
from .contenders import NAMES
from .gm import VARIANTS
from .graphs import from_file, from_rmat
from .measuring import BenchError
from .sections import SECTIONS

_SUFFIXES = {"k": 1_000, "m": 1_000_000}
_COMMANDS = "communities,betweenness"


def main() -> int:
    options = _options()
    # An ordinary exit stops the servers and removes their files.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(130))
    with tempfile.TemporaryDirectory(prefix="gm-bench-") as folder:
        contenders, earlier = _picked(NAMES, options), {}
        if options.against:
            chosen = {name: each for name, each in VARIANTS.items() if name in contenders}
            earlier = at_commit(chosen, options.against, Path(tempfile.mkdtemp(dir=folder)))
        bench = Bench(
            folder=Path(folder),
            contenders=[*contenders, *earlier],
            variants=VARIANTS | earlier,
            repeat=options.repeat,
            url=options.db,
            scaling=options.scaling,
            regions=options.regions,
            growth=options.growth,
            logs=options.logs,
            large=options.large,
            commands=options.commands,
            hub=options.hub,
            patience=options.patience,
        )
        machine.describe(bench.repeat)
        sections = [SECTIONS[name] for name in _picked(list(SECTIONS), options)]
        if any(section.USES_GRAPHS for section in sections):
            bench.graphs += [from_rmat(edges, bench.new_folder()) for edges in options.rmat]
            bench.graphs += [from_file(path, bench.new_folder()) for path in options.files]
        for section in sections:
            section.run(bench)
    for fault in bench.faults:
        print(f"Error: {fault}", file=sys.stderr)
    return 1 if bench.faults else 0


def _options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python -m scripts.bench",
        description=__doc__,
        epilog=f"Sections: {', '.join(SECTIONS)}. Contenders: {', '.join(NAMES)}.",
    )
    add, names, sizes = parser.add_argument, _list_of(_name), _list_of(_size)
    add("files", nargs="*", type=Path, metavar="FILE", help="edge lists; also .gz, .bz2 or .xz")
    add("--rmat", type=sizes, default="1M", metavar="N,N", help="edges to generate (1M), or none")
    add("--scaling", type=sizes, default="1M,10M", metavar="N,N", help="scaling's sizes (1M,10M)")
    add("--regions", type=sizes, default="300k,3M", metavar="N,N", help="further's sizes (300k,3M)")
    add("--growth", type=sizes, default="100k,1M", metavar="N,N", help="two sizes (100k,1M)")
    add("--logs", type=sizes, default="1M,10M", metavar="N,N", help="the logs' sizes (1M,10M)")
    add("--large", type=sizes, default="none", metavar="N,N", help="PageRank's sizes in commands")
    add("--commands", type=_list_of(str), default=_COMMANDS, metavar="A,B", help=f"({_COMMANDS})")
    add("--hub", type=_size, default="100k", metavar="N", help="events into their hub (100k)")
    add("--patience", type=_size, default=45, metavar="SECONDS", help="for one gm trace (45)")
    add("--only", type=names, default=[], metavar="A,B", help="only these sections or contenders")
    add("--skip", type=names, default=[], metavar="A,B", help="all but these")
    add("--repeat", type=_size, default=1, metavar="N", help="take the best of N runs")
    add("--against", metavar="COMMIT", help="in csv, nine, commands and events, time it too")
    add("--db", metavar="URL", help="the textbook section's server, instead of a throwaway one")
    options = parser.parse_intermixed_args()
    for path in options.files:
        if not path.is_file():
            parser.error(f"there is no file {path}")
    return options


def _list_of(parse: Callable[[str], object]) -> Callable[[str], list[object]]:
    return lambda text: [] if text == "none" else [parse(word) for word in text.split(",")]


def _name(word: str) -> str:
    if word not in (known := [*SECTIONS, *NAMES]):
        raise argparse.ArgumentTypeError(f"{word!r} is none of {', '.join(known)}")
    return word


def _size(word: str) -> int:
    factor = _SUFFIXES.get(word[-1:].lower())
    digits = word[:-1] if factor else word
    if not digits.isdecimal() or not int(digits):
        raise argparse.ArgumentTypeError(f"{word!r} is not a count such as 3, 20k or 1M")
    return int(digits) * (factor or 1)


def _picked(names: list[str], options: argparse.Namespace) -> list[str]:
    """`--only` narrows the sections if it names one, and the contenders if it names one."""
    named = [name for name in names if name in options.only]
    return [name for name in named or names if name not in options.skip]


if __name__ == "__main__":
    try:
        sys.exit(main())
    except BenchError as error:
        sys.exit(f"Error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
