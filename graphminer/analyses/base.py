"""What an analysis declares and gives back, and the names that it needs for that.

Analyses are imported for `gm --help`, so they import heavy libraries only when they run.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

from graphminer.analyses.run import Run as Run
from graphminer.core.messages import Reference
from graphminer.core.queries import SqlFile as SqlFile
from graphminer.core.settings import Settings
from graphminer.core.settings import option as option
from graphminer.store.results import ResultTable as ResultTable

# What an analysis is for: the headings of `gm --help`.
RANKS, PATHS, GROUPS, PATTERNS = "Rank nodes", "Follow paths", "Find groups", "Find patterns"


@dataclass(frozen=True)
class Outcome:
    tables: dict[str, ResultTable]
    summary: dict[str, Any]
    headline: str  # the summary in a sentence
    shown: str | None = None  # the table of `Result.highlights`, if not the first
    displayed: str | None = None  # the table to show people, if it is not `shown`
    rows_shown: int = 10
    keeps: tuple[str, ...] = ()  # earlier runs' tables that still hold; their others are removed


class AnalysisSettings(Settings):
    """All the settings of an analysis, or some that several analyses share."""

    name: ClassVar[str]

    def setting(self, name: str, value: bool | int | str | None = None) -> Reference:
        """Refer to one of the settings in a message, with any value that it advises."""
        (option,) = (each for each in self.options() if each.name == name)
        return Reference(self.name, name, option.spelled_flag, option.placeholder, value)


class Analysis(AnalysisSettings, ABC):
    """The fields of a subclass are its settings, and the docstring is its help."""

    position: ClassVar[int]  # in `gm analyze`
    purpose: ClassVar[str]
    blurb: ClassVar[str]  # beside its name in `gm --help`, in 20 characters at most
    example: ClassVar[str]
    by_default: ClassVar[bool] = True  # whether `gm analyze` runs it unasked
    in_wide_table: ClassVar[bool] = True  # whether its columns are exported unasked
    # Whether its tables have all that it read, so that a refresh can do without the file.
    stores_its_input: ClassVar[bool] = False
    other_tables: ClassVar[tuple[str, ...]] = ()  # beside the one of its own name

    def table_names(self) -> Sequence[str]:
        """Name the tables that `compute` will give, so that their files can be checked early."""
        return [self.name.replace("-", "_"), *self.other_tables]

    def reason_to_skip(self) -> str | None:
        """Say why these settings are not enough to run, in words that name the remedy."""
        return None

    def input_files(self) -> list[str]:
        """Return the absolute paths of the files that the settings name."""
        values = (getattr(self, each.name) for each in self.options())
        return [str(value.absolute()) for value in values if isinstance(value, Path)]

    def check_inputs(self) -> None:
        """Check the files that the settings name, before the graph is loaded."""

    def check_graph(self, run: Run) -> None:
        """Check the settings against the graph, before any analysis runs."""

    @abstractmethod
    def compute(self, run: Run) -> Outcome: ...
