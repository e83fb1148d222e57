"""How time and memory grow with the size of an R-MAT graph, on the embedded server."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from ..bench import Bench
from ..gm import NAME, VARIANTS, fresh, with_ends
from ..graphs import generate_rmat
from ..markdown import megabytes, ratio, say, seconds, table
from ..measuring import program

USES_GRAPHS = False
# All other figures are seconds.
_FORMATS: dict[str, Callable[[float], str]] = {
    "Oriented wedges": "{:,}".format,
    "Driver": megabytes,
    "Server": megabytes,
    "Disk per edge": "{:.0f}".format,
}


def run(bench: Bench) -> None:
    say("## Scaling")
    if "gm" not in bench.contenders:
        say("Skipped: it measures only gm.")
        return
    say(
        "One `gm analyze --no-plots` of each undirected R-MAT graph. *One product* is the median "
        "PageRank step."
    )
    sizes = {}
    for edges in bench.scaling:
        file = generate_rmat(edges, bench.new_folder())
        tries = [_figures(bench, file) for _ in range(bench.repeat)]
        sizes[edges] = {label: min(each[label] for each in tries) for label in tries[0]}
        file.unlink()
    table([_row(label, sizes) for label in sizes[bench.scaling[0]]])


def _row(label: str, sizes: dict[int, dict[str, float]]) -> dict[str, str]:
    show = _FORMATS.get(label, seconds)
    figures = {f"{edges:,} edges": show(each[label]) for edges, each in sizes.items()}
    growth = {
        f"Growth to {large:,}": ratio(sizes[large][label], sizes[small][label])
        for small, large in pairwise(sizes)
    }
    return {"Stage": label} | figures | growth


def _figures(bench: Bench, file: Path) -> dict[str, float]:
    flags = ("--name", NAME, "--undirected", "--unweighted", "--no-plots")
    with fresh(VARIANTS["gm"], bench.new_folder()) as gm:
        done = with_ends(gm.mine(bench.new_folder(), "analyze", file, *flags))
        return done.stages | {
            "All but triangles": done.seconds - done.stages["triangles"],
            "One product": float(gm.measure(program("steps", NAME)).output),
            "Oriented wedges": gm.numbers("wedges")[0],
            "Driver": done.driver_bytes,
            "Server": done.server_bytes,
            "Disk per edge": gm.stored_bytes() / done.facts["graph"]["edges"],
        }
