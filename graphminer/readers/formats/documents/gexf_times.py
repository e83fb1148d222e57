"""GEXF's ways to say when an edge exists. Its time is the earliest moment that it does."""

import math
import re
from contextlib import suppress
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

from graphminer.readers.dates import DateParser
from graphminer.readers.formats.documents.records import Element, Records
from graphminer.readers.io.source import shown
from graphminer.readers.model import Layout
from graphminer.readers.numbers import BadValue

_OFFSET = re.compile(r"(?:UTC?|GMT|Z)?(?:([+-])(\d\d?)(?::?(\d\d))?)?")
_NO_BOUND = ("", "-inf", "-infinity")
_PUNCTUATION = "<>[]()\"' \t\r\n"


class _Moment(NamedTuple):
    order: float
    text: str


class EdgeTimes:
    """Hears of each edge and its spells, and gives the edge the attribute `time`."""

    def __init__(self, records: Records, layout: Layout) -> None:
        self._layout = layout
        self._records = records
        self._zone: tzinfo | None = None
        self._dates = DateParser()
        self._starts: list[_Moment | None] = []  # of the open edge; None is a spell with no start
        self._earliest: _Moment | None = None  # in the whole graph
        self._timed = self._startless = 0

    def open_graph(self, attributes: dict[str, str]) -> None:
        if name := attributes.get("timezone", "").strip():
            self._zone = _zone(name)
            if self._zone is None:
                self._layout.warn(
                    f"The timezone {shown(name)} is not known, so times with no offset are taken "
                    "as UTC. Write it as in Europe/Paris or +01:00."
                )
        self._bound(attributes.get("start", ""))

    def add_spell(self, attributes: dict[str, str]) -> None:
        """From an edge or one of its spells."""
        starts = [
            attributes[key] for key in ("start", "startopen", "timestamp") if key in attributes
        ]
        ends = [attributes[key] for key in ("end", "endopen") if key in attributes]
        if ends and not starts:
            starts.append("")
        # As in <[1, 7]> and <[1, 2]; [5, 6]>.
        starts += _items(attributes.get("timestamps", ""), ",")
        for interval in _items(attributes.get("intervals", ""), ";"):
            start, _, end = interval.partition(",")
            starts.append(start)
            ends.append(end)
        bounds = [self._bound(start) for start in starts]
        if None in bounds:
            for end in ends:
                self._bound(end)
        self._starts += bounds

    def close_edge(self, edge: Element) -> None:
        starts, self._starts = self._starts, []
        if starts and None not in starts:
            self._timed += 1
            time = min(filter(None, starts)).text
            if edge.values.get("time", time) != time:
                self._layout.warn("An edge's start is its time, in place of the attribute 'time'.")
            edge.values["time"] = time
        elif "time" not in edge.values:
            self._startless += 1

    def conclude(self) -> None:
        """In GEXF, an edge with no start has always been there."""
        defaults = self._records.defaults
        if self._timed and self._startless and self._earliest and "time" not in defaults:
            defaults["time"] = self._earliest.text
            self._layout.note(
                f"Edges with no start count from the graph's earliest time, {self._earliest.text}: "
                f"{self._startless:,} of {self._records.edge_count:,}."
            )

    def _bound(self, text: str) -> _Moment | None:
        if (text := text.strip(_PUNCTUATION)).lower() in _NO_BOUND:
            return None
        moment = self._moment(text)
        if math.isfinite(moment.order):
            self._earliest = min(moment, self._earliest or moment)
        return moment

    def _moment(self, text: str) -> _Moment:
        with suppress(ValueError):
            return _Moment(float(text), text)
        with suppress(ValueError):
            date = datetime.fromisoformat(text)
            if self._zone and not date.tzinfo:
                date = date.replace(tzinfo=self._zone)
                text = date.isoformat()
            return _Moment(date.replace(tzinfo=date.tzinfo or UTC).timestamp(), text)
        with suppress(BadValue):
            return _Moment(self._dates.parse([text])[0], text)
        # It comes first, so that the reader of the column reports it.
        return _Moment(-math.inf, text)


def _items(text: str, separator: str) -> list[str]:
    text = text.strip(_PUNCTUATION)
    return text.split(separator) if text not in ("", "empty") else []


def _zone(name: str) -> tzinfo | None:
    with suppress(KeyError, ValueError, OSError):
        if not (offset := _OFFSET.fullmatch(name)):
            return ZoneInfo(name)
        shift = timedelta(hours=int(offset[2] or 0), minutes=int(offset[3] or 0))
        return timezone(-shift if offset[1] == "-" else shift)
    return None
