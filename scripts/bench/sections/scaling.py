"""How time and memory grow with the size of an R-MAT graph, on the embedded server."""

from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

from ..bench import Bench
from ..gm import NAME, VARIANTS, fresh
from ..graphs import generate_rmat
from ..markdown import megabytes, ratio, say, seconds, table
from ..measuring import program

USES_GRAPHS = False
_FORMATS: dict[str, Callable[[float], str]] = {
    "Edges": "{:,}".format,
    "Load": seconds,
    "One product": seconds,
    "Oriented wedges": "{:,}".format,
    "Triangles": seconds,
    "Anomalies": seconds,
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
        "Undirected R-MAT graphs. *Load* is the whole `gm load`. *One product* is the median "
        "PageRank step. Triangles and anomalies run in separate processes, and so share no count. "
        "Memory is the most of any of these."
    )
    sizes = []
    for edges in bench.scaling:
        file = generate_rmat(edges, bench.new_folder())
        tries = [_figures(bench, file) for _ in range(bench.repeat)]
        sizes.append({label: min(each[label] for each in tries) for label in _FORMATS})
        file.unlink()
    rows = [
        {"R-MAT": f"{edges:,}"} | {label: show(figures[label]) for label, show in _FORMATS.items()}
        for edges, figures in zip(bench.scaling, sizes, strict=True)
    ]
    rows += [
        {"R-MAT": f"Growth to {edges:,}"} | {key: ratio(large[key], small[key]) for key in large}
        for edges, (small, large) in zip(bench.scaling[1:], pairwise(sizes), strict=True)
    ]
    table(rows)


def _figures(bench: Bench, file: Path) -> dict[str, float]:
    with fresh(VARIANTS["gm"], bench.new_folder()) as gm:
        load = gm.run("load", file, "--name", NAME, "--undirected", "--unweighted")
        steps = gm.measure(program("steps", NAME))
        triangles = gm.mine(bench.new_folder(), "triangles", NAME, "--no-plots")
        anomalies = gm.mine(bench.new_folder(), "anomalies", NAME, "--no-plots")
        runs = (load, steps, triangles, anomalies)
        edges = triangles.facts["graph"]["edges"]
        return {
            "Edges": edges,
            "Load": load.seconds,
            "One product": float(steps.output),
            "Oriented wedges": gm.numbers("wedges")[0],
            "Triangles": triangles.stages["triangles"],
            "Anomalies": anomalies.stages["anomalies"],
            "Driver": max(each.driver_bytes for each in runs),
            "Server": max(each.server_bytes for each in runs),
            "Disk per edge": gm.stored_bytes() / edges,
        }
