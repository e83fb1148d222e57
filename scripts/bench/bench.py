"""What the sections of one run share."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from .gm import Variant
from .graphs import Graph
from .markdown import ratio, say
from .measuring import BenchError, Run, Skipped


@dataclass
class Bench:
    folder: Path
    contenders: list[str]
    repeat: int
    url: str | None
    scaling: list[int]
    regions: list[int]
    growth: list[int]
    logs: list[int]
    large: list[int]
    commands: list[str]
    hub: int
    patience: int
    variants: dict[str, Variant]  # of gm, with those of any earlier commit
    graphs: list[Graph] = field(default_factory=list)
    textbook_seconds: dict[Graph, float] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def new_folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.folder))

    def best_runs(self, attempts: dict[str, Callable[[], Run]]) -> dict[str, Run]:
        """The fastest run of each chosen contender. One that fails does not stop the others."""
        waiting = {name: run for name, run in attempts.items() if name in self.contenders}
        runs: dict[str, list[Run]] = {}
        # In turns, so that a slow spell of the machine falls on all alike.
        for _ in range(self.repeat):
            for name, attempt in list(waiting.items()):
                try:
                    run = attempt()
                except Skipped as reason:
                    say(f"Skipped {name}: {reason}")
                    del waiting[name]
                except BenchError as error:
                    self.fault(f"{name} failed: {error}")
                    del waiting[name]
                else:
                    runs.setdefault(name, []).append(run)
        return {name: min(made, key=lambda run: run.seconds) for name, made in runs.items()}

    def against_earlier(self, name: str, runs: dict[str, Run]) -> dict[str, str]:
        """A cell with the ratio to the same variant at the earlier commit, if that ran."""
        earlier = (other for other in runs if other.startswith(f"{name}@"))
        return {
            f"÷ {other.partition('@')[2]}": ratio(runs[name].seconds, runs[other].seconds)
            for other in earlier
        }

    def fault(self, text: str) -> None:
        self.faults.append(text)
        say(f"**{text}**")
