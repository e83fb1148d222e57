"""One dataset of a batch, as the comparison and its page show it."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from graphminer.report.page.vitals import caveat
from graphminer.report.presentation import Presentations, details_in

_NOTHING: dict[str, Any] = {"graph": {}, "settings": {}, "analyses": {}}


class BatchEntry:
    """A dataset has a summary or a failure. `figures` has every column either way."""

    def __init__(
        self, name: str, file: Path, outcome: Mapping[str, Any] | str, shown: Presentations
    ) -> None:
        self.name, self.file = name, file
        self.failure = outcome if isinstance(outcome, str) else None
        self.summary = summary = _NOTHING if isinstance(outcome, str) else outcome
        self.figures = {key: summary["graph"].get(key) for key in ("nodes", "edges", "directed")}
        self.caveats: dict[str, str] = {}
        for analysis, presentation in shown.items():
            for figure in presentation.figures(details_in(summary, analysis)):
                if figure.column:
                    self.figures[figure.column] = figure.value
                    self.caveats[figure.column] = caveat(summary["analyses"].get(analysis, {}))
