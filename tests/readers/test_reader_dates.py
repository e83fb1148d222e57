"""Dates as exports and logs spell them."""

import random
from datetime import UTC, datetime, timedelta, timezone

import pytest
from reader_helpers import read

from graphminer.readers.dates import DateParser, is_compact_date, is_date
from graphminer.readers.numbers import BadValue

DAY = datetime(2021, 7, 4, tzinfo=UTC).timestamp()
TIME = DAY + 9 * 3600 + 30 * 60 + 15


@pytest.mark.parametrize(
    ("text", "seconds"),
    [
        ("Sun Jul 04 09:30:15 +0000 2021", TIME),
        ("Sun Jul 04 06:00:15 -0330 2021", TIME),
        ("Sun Jul  4 09:30:15 2021", TIME),
        ("Sun Jul  4 11:30:15 CEST 2021", TIME),
        ("Sun Jul 4 09:30:15 2021", TIME),
        ("2021-07-04T11:30:15+02:00[Europe/Rome]", TIME),
        ("2021-07-04T11:30:15[Europe/Rome]", TIME),
        ("2021-07-04T09:30:15Z[UTC]", TIME),
        ("2021-07-04 09:30:15+00", TIME),
        ("2021-07-04 04:30:15.5-05", TIME + 0.5),
        ("2021-07-04 09:30:15 UTC", TIME),
        ("2021-07-04 09:30:15.250000000 UTC", TIME + 0.25),
        ("2021-07-04T09:30:15.250000000Z", TIME + 0.25),
        ("2021-07-04 11:30:15 +0200 CEST", TIME),
        ("2021-07-04 02:30:15 AM PDT", TIME),
        ("04/Jul/2021:02:30:15 -0700", TIME),
        ("[04/Jul/2021:09:30:15 +0000]", TIME),
        ("Sun Jul 04 2021 11:30:15 GMT+0200 (Central European Summer Time)", TIME),
        ("04JUL2021:09:30:15", TIME),
        ("20210704T093015Z", TIME),
        ("2021/07/04", DAY),
        ("2021-Jul-04", DAY),
        ("July 4th, 2021", DAY),
        ("2021-07", DAY - 3 * 86400),
        ("Jul 2021", DAY - 3 * 86400),
    ],
)
def test_spellings(text, seconds):
    assert is_date(text)
    assert read(f'from,to,date\na,b,"{text}"\n').times == [seconds]


@pytest.mark.parametrize(
    "text",
    ["2021", "20210704", "1625391015", "2021.07", "12-34", "1234-05", "2021-13", "Market 2021"],
)
def test_numbers_and_ids_are_no_dates(text):
    assert not is_date(text)


def test_compact_dates():
    assert all(map(is_compact_date, ["18000101", "20240229", "22001231235959"]))
    others = ["17991231", "22010101", "20230229", "20231301", "20230101240000", "20230101000060"]
    assert not any(map(is_compact_date, [*others, "1625391015", "2023010", "2023-01-01", ""]))
    assert DateParser().parse(["20210704", "20210704093015"]).tolist() == [DAY, TIME]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        ("1701011200000", "is not a date"),
        ("20210732", "is not a date"),
        ("2021-07-04 09:30 +9900", "is not a date"),
        ("2021-07-04 09:30:15 IST", "needs an offset"),
        ("2021-07-04T09:30[Middle/Earth]", "needs an offset"),
    ],
)
def test_what_cannot_be_read(text, problem):
    with pytest.raises(BadValue) as caught:
        DateParser().parse(["2021-07-04", text])
    assert caught.value.index == 1
    assert problem in caught.value.problem


@pytest.mark.parametrize(
    "style",
    [
        *("%a %b %d %H:%M:%S %z %Y", "%d/%b/%Y:%H:%M:%S %z", "%Y%m%dT%H%M%S%z"),
        *("%Y/%m/%d %I:%M:%S %p %z", "%Y%m%d%H%M%S", "%c"),
    ],
)
def test_what_strftime_writes_comes_back(style):
    rng = random.Random(style)
    zones = [timezone(timedelta(minutes=minutes)) for minutes in (0, -30, 345, -480)]
    seconds = [rng.randrange(-(10**9), 4 * 10**9) for _ in range(200)]
    moments = [
        datetime.fromtimestamp(s, rng.choice(zones) if "z" in style else UTC) for s in seconds
    ]
    assert DateParser().parse([moment.strftime(style) for moment in moments]).tolist() == seconds
