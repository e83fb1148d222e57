"""How old a graph's data is."""

from datetime import UTC, datetime
from typing import NamedTuple, Self

from graphminer.core.words import as_date, duration_text, local_time, moments
from graphminer.store.catalog import Entry


class Age(NamedTuple):
    """When the source was `read`, and the time of its `last_event` if it is a log.

    Both are ISO texts in UTC, except that a log of plain numbers gives a number.
    """

    read: str
    last_event: str | float | None

    @classmethod
    def of(cls, entry: Entry) -> Self:
        last: str | float | None = None
        if events := entry.events:
            date = events.clock.unit and as_date(events.last, events.clock.unit)
            last = date.isoformat() if date else events.last
        return cls(entry.read or entry.loaded, last)

    @property
    def last_event_in_words(self) -> str:
        if isinstance(self.last_event, str):
            return f"{datetime.fromisoformat(self.last_event):%Y-%m-%d %H:%M} UTC"
        return moments([self.last_event], unit="")[0]

    @property
    def in_words(self) -> str:
        return self._sentence("")

    @property
    def as_of_now(self) -> str:
        """This also says how long ago that was, which a page could not keep true."""
        seconds = (datetime.now(UTC) - datetime.fromisoformat(self.read)).total_seconds()
        return self._sentence(
            f", {duration_text(seconds, 'seconds')} ago" if seconds >= 120 else ""
        )

    def _sentence(self, ago: str) -> str:
        last = self.last_event is not None and f" Its last event is at {self.last_event_in_words}."
        return f"The data was read on {local_time(self.read)}{ago}.{last or ''}"
