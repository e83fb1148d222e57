"""All nine analyses with plots, from the file as it was given."""

from functools import partial

from ..bench import Bench
from ..gm import NAME, Variant, fresh, with_ends
from ..graphs import Graph
from ..markdown import megabytes, ratio, say, seconds, table
from ..measuring import Run

USES_GRAPHS = True


def run(bench: Bench) -> None:
    say("## All nine analyses, with plots")
    say("One `gm analyze` of the file as it was given. *Write, stop* includes the plots.")
    for graph in bench.graphs:
        say(graph.heading)
        runs = bench.best_runs(
            {name: partial(_analyze, bench, graph, each) for name, each in bench.variants.items()}
        )
        rows: dict[str, dict[str, str]] = {}
        for name, done in runs.items():
            cells = _cells(done, bench.textbook_seconds.get(graph))
            for label, cell in (cells | bench.against_earlier(name, runs)).items():
                rows.setdefault(label, {"Stage": label})[name] = cell
        table(list(rows.values()))


def _analyze(bench: Bench, graph: Graph, variant: Variant) -> Run:
    priors = bench.new_folder() / "priors.csv"
    beliefs = (f"{node},{0.1 * (-1) ** number}\n" for number, node in enumerate(graph.seeds))
    priors.write_text("node,belief\n" + "".join(beliefs), encoding="utf-8")
    flags = ("--name", NAME, f"--{graph.direction}", "--priors", priors)
    with fresh(variant, bench.new_folder()) as gm:
        return with_ends(gm.mine(bench.new_folder(), "analyze", graph.original, *flags))


def _cells(done: Run, textbook: float | None) -> dict[str, str]:
    analyses = done.facts["analyses"]
    stopped = [name for name, summary in analyses.items() if summary.get("converged") is False]
    return {
        **{stage: seconds(taken) for stage, taken in done.stages.items()},
        "Total": seconds(done.seconds),
        "÷ the textbook's PageRank": ratio(done.seconds, textbook) or "not run",
        "Reached their limits": ", ".join(stopped) or "none",
        "Effective diameter": f"{analyses['radius']['effective_diameter']:.2f}",
        "Driver": megabytes(done.driver_bytes),
        "Server": megabytes(done.server_bytes),
    }
