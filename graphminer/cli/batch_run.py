"""One run of `gm batch`: many datasets in one session, where a failure stops only its own."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from graphminer import Database, readers
from graphminer.api.batch import Comparison, datasets_in, priors_beside
from graphminer.cli.checks import analyze_keywords, check_file, file_keywords, load_keywords
from graphminer.cli.exits import FAILED, error_lines, explained
from graphminer.cli.session import OUTPUT, Invocation
from graphminer.cli.streams import without_passwords
from graphminer.cli.tables import aligned
from graphminer.core.errors import InputError
from graphminer.core.messages import spelled
from graphminer.core.words import counted
from graphminer.report.batch_entry import caveats, legend
from graphminer.store.names import name_from


class BatchRun:
    def __init__(self, call: Invocation) -> None:
        self._call, self._terminal, self._settings = call, call.terminal, call.settings
        self._terminal.print_headline = self._terminal.note
        self._files, self._refused = _datasets(call["paths"])
        self._load_keywords = load_keywords(call.given)
        self._analyze_keywords = self._checked_keywords()
        self._folder: Path = call["out"] or OUTPUT
        self._comparison = Comparison(self._folder, self._files, **file_keywords(call.given))

    def run(self) -> int:
        try:
            self._mine_all()
        finally:  # an interrupted batch keeps what it found
            page = self._comparison.write_page()
        return self._conclude(page)

    def _mine_all(self) -> None:
        for path, error in self._refused:
            self._fail(path, error)
        if self._files:
            with self._call.open_database() as database:
                for number, file in enumerate(self._files, 1):
                    self._terminal.note(f"[{number}/{len(self._files)}] {file}")
                    try:
                        self._mine(database, file)
                    except Exception as error:
                        self._fail(file, error)
                    self._terminal.note("")

    def _checked_keywords(self) -> dict[str, Any]:
        """Check the analyses' keywords. Belief can run if any dataset has priors beside it."""
        analyses = self._settings.analyses
        priors = analyses["belief"].get("priors") or next(
            filter(None, map(priors_beside, self._files)), None
        )
        hopeful = replace(self._settings, analyses=_with_priors(analyses, priors))
        keywords = analyze_keywords(self._call.given, hopeful, self._terminal)
        return keywords | ({"belief": analyses["belief"]} if "belief" in keywords else {})

    def _mine(self, database: Database, file: Path) -> None:
        graph = database.load(file, **self._load_keywords)
        self._terminal.describe(graph.description)
        keywords = self._analyze_keywords
        if "belief" in keywords and (priors := priors_beside(file)):
            self._terminal.note(f"  priors from {priors}")
            keywords = _with_priors(keywords, priors)
        name = self._comparison.free_name(graph.name)
        report = graph.analyze(self._folder / name, **keywords)
        self._comparison.add(name, file, report._model)

    def _fail(self, file: Path, error: Exception) -> None:
        cause = without_passwords(spelled(explained(error)))
        place = "" if str(file) in cause else f"{file}: "
        self._terminal.tell(*error_lines(error, place))
        name = self._comparison.free_name(name_from(readers.stem(str(file))))
        self._comparison.add(name, file, cause)

    def _conclude(self, page: Path | None) -> int:
        entries = self._comparison.entries
        rows = [{"graph": entry.name, **entry.figures} for entry in entries]
        if failed := [str(entry.file) for entry in entries if entry.failure]:
            for row, entry in zip(rows, entries, strict=True):
                row["status"] = "failed" if entry.failure else "ok"
        names = [name for name in rows[0] if any(row[name] is not None for row in rows)]
        self._terminal.say(
            *aligned(names, [[row[name] for name in names] for row in rows]),
            *legend(entries, names),
            *caveats(entries, names),
            "",
            f"Files in {self._folder}, with this table as {Comparison.FILE_NAME}",
            *([f"Open {page} for the reports"] if page else []),
        )
        if failed:
            share = f"{len(failed)} of {counted(len(entries), 'dataset')}"
            self._terminal.tell(f"Error: {share} failed: {', '.join(failed)}")
        return FAILED if failed else 0


def _datasets(paths: tuple[Path, ...]) -> tuple[list[Path], list[tuple[Path, InputError]]]:
    """List each file once, and the paths that gave none."""
    files: dict[Path, Path] = {}
    refused = []
    for path in paths:
        try:
            for file in datasets_in(path):
                check_file(str(file))
                files.setdefault(file.resolve(), file)
        except InputError as error:
            refused.append((path, error))
    return list(files.values()), refused


def _with_priors(settings: dict[str, Any], priors: Path | None) -> dict[str, Any]:
    return settings | {"belief": settings["belief"] | {"priors": priors}}
