"""What the library tells its caller while it works."""

import logging

from graphminer.core.messages import spelled

_log = logging.getLogger("graphminer")


class Listener:
    """Hears of the work as it goes. This one writes to the `graphminer` logger."""

    def progress(self, task: str, detail: str = "", fraction: float | None = None) -> None:
        """`task` is under way; `fraction` runs from 0 to 1 where the end is known."""

    def finished(self, analysis: str, headline: str, seconds: float) -> None:
        """An analysis has its result."""
        _log.info("%s: %s (%.1f s)", analysis, spelled(headline), seconds)

    def note(self, text: str) -> None:
        """Hear of something that is worth knowing and needs no action."""
        _log.info("%s", spelled(text))

    def warn(self, text: str) -> None:
        """Hear of something that may make a result other than what was wanted."""
        _log.warning("%s", spelled(text))

    def statement(self, sql: object, seconds: float) -> None:
        """A statement has run; `str(sql)` is its text."""
        _log.debug("%.3f s: %s", seconds, sql)


class Relay(Listener):
    """Gives a caller's listener plain text, and every argument, since it may have no defaults."""

    def __init__(self, listener: Listener) -> None:
        self._listener = listener

    def progress(self, task: str, detail: str = "", fraction: float | None = None) -> None:
        self._listener.progress(task, detail, fraction)

    def finished(self, analysis: str, headline: str, seconds: float) -> None:
        self._listener.finished(analysis, spelled(headline), seconds)

    def note(self, text: str) -> None:
        self._listener.note(spelled(text))

    def warn(self, text: str) -> None:
        self._listener.warn(spelled(text))

    def statement(self, sql: object, seconds: float) -> None:
        self._listener.statement(sql, seconds)
