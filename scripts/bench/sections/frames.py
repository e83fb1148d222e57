"""A data frame beside the same Parquet file, and the memory of an export at two sizes."""

from pathlib import Path

import pandas

from ..bench import Bench
from ..gm import NAME, VARIANTS, Variant, fresh
from ..graphs import generate_rmat
from ..markdown import megabytes, ratio, say, seconds, table
from ..measuring import program

USES_GRAPHS = False
_ENDINGS = ("csv", "parquet", "graphml")


def run(bench: Bench) -> None:
    variants = {name: each for name, each in VARIANTS.items() if name in bench.contenders}
    files = {edges: generate_rmat(edges, bench.new_folder()) for edges in bench.growth}
    say("## Loading a frame")
    parquet = _as_parquet(files[max(files)])
    rows = []
    for name, variant in variants.items():
        tries = [
            [_load(bench, variant, parquet, way) for way in ("frame", "file")]
            for _ in range(bench.repeat)
        ]
        frame, file = map(min, zip(*tries, strict=True))
        times = {"pandas": seconds(frame), "Parquet": seconds(file), "Ratio": ratio(frame, file)}
        rows.append({"Contender": name, "Edges": f"{max(files):,}", **times})
    table(rows)

    say("## The driver's memory in gm export")
    say("Random graphs with a node for every two edges, and with their degrees.")
    table(
        [
            {"Contender": name, "Edges": f"{edges:,}", **_exports(bench, variant, edges)}
            for name, variant in variants.items()
            for edges in bench.growth
        ]
    )


def _as_parquet(file: Path) -> Path:
    frame = pandas.read_csv(file, sep=r"\s+", comment="#", names=["source", "target"])
    frame.assign(weight=1.5).to_parquet(path := file.with_suffix(".parquet"))
    return path


def _load(bench: Bench, variant: Variant, parquet: Path, way: str) -> float:
    with fresh(variant, bench.new_folder()) as gm:
        return float(gm.measure(program("load_frame", parquet, way)).output)


def _exports(bench: Bench, variant: Variant, edges: int) -> dict[str, str]:
    folder = bench.new_folder()
    with fresh(variant, bench.new_folder()) as gm:
        gm.run("generate", "random", f"--edges={edges}", f"--nodes={edges // 2}", "--name", NAME)
        gm.run("degree", NAME)
        runs = {each: gm.run("export", NAME, "--out", folder / f"x.{each}") for each in _ENDINGS}
    return {
        f".{each}": f"{megabytes(run.driver_bytes)}, {seconds(run.seconds)}"
        for each, run in runs.items()
    }
