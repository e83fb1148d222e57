"""A table carried between PostgreSQL and DuckDB keeps its values and its types."""

import math
import random
import struct
from contextlib import ExitStack

import pytest

import graphminer
from graphminer.core.errors import InputError
from graphminer.core.queries import COMMON, Code, Table, select_all
from graphminer.store.transfer import transferred

pytestmark = pytest.mark.usefixtures("postgres_only")
SCHEMA = "gm_test_transfer"
BOTH_WAYS = pytest.mark.parametrize(
    "way", [("postgres", "duckdb"), ("duckdb", "postgres")], ids=str
)
FLOATS = ["NaN", "Infinity", "-Infinity", "-0.0", "0.1"]
TIMES = [
    "2024-03-31 02:30:00.000001",
    "1883-01-01 00:00:00",
    "infinity",
    "0044-03-15 (BC) 12:00:00",
]
# Both engines read these types and values alike.
VALUES = {
    "smallint": ["-32768", "32767"],
    "integer": ["-2147483648", "2147483647"],
    "bigint": [str(-(2**63)), str(2**63 - 1), str(2**53 + 1)],
    "real": [*FLOATS, "1e-45", "3.4028235e38"],
    "double precision": [*FLOATS, "5e-324", "1.7976931348623157e308", str(2.0**81)],
    "text": ["", " ", ".", "NULL", "\\N", "a\tb\r\n", "''; %s", "\u0301é中🕸\ufeff"],
    "boolean": ["true", "false"],
    "decimal(38, 10)": ["1234567890123456789012345678.0123456789", "-0.0000000001"],
    "date": ["2024-02-29", "1582-10-10", "12345-01-01", "-infinity", "0044-03-15 (BC)"],
    "time": ["00:00:00", "23:59:59.999999"],
    "timestamp": TIMES,
    "timestamptz": [f"{time}+02" if ":" in time else time for time in TIMES],
    "uuid": ["ffffffff-0000-4000-8000-00000000000a"],
    "bytea": ["", "\\x00", "\\xff", "abc"],
}


def sql(text):
    return COMMON.verbatim(sql=Code(text))


def stored(engine, name, query):
    engine.publish(SCHEMA, {name: query})
    return Table(SCHEMA, name)


def copied(source, query, target):
    return stored(target, "copy", transferred(source, stored(source, "given", query), target))


def contents(engine, relation):
    """Give the columns, and the rows with every digit, and with the sign of a zero."""
    columns = engine.columns(relation)
    texts = ", ".join(f"CAST({engine.quote(each.name)} AS text)" for each in columns)
    return columns, engine.rows(sql(f"SELECT {texts} FROM {engine.spell(relation)}"))


def of_every_type(rows, nulls):
    def cell(type, row):
        is_null = nulls == "all" or (nulls == "some" and row == rows - 1)
        value = "NULL" if is_null else f"'{VALUES[type][row % len(VALUES[type])]}'"
        return f'CAST({value} AS {type}) AS "{type}"'

    selects = (", ".join(cell(type, row) for type in VALUES) for row in range(max(rows, 1)))
    return sql(" UNION ALL ".join(f"SELECT {each}" for each in selects) + f" LIMIT {rows}")


@pytest.fixture(scope="module")
def engines(db, _listener, tmp_path_factory):
    """Two sessions of each engine. The first two are in different time zones."""
    folder = tmp_path_factory.mktemp("transfer")
    urls = {"postgres": None, "postgres 2": None}
    urls |= {name: f"duckdb:///{folder / name}.db" for name in ("duckdb", "duckdb 2")}
    with ExitStack() as stack:
        opened = {
            name: stack.enter_context(graphminer.connect(url, listener=_listener))._engine
            for name, url in urls.items()
        }
        opened["postgres"].rows(sql("SET TimeZone = 'Europe/Amsterdam'"))
        opened["duckdb"].rows(sql("SET TimeZone = 'America/St_Johns'"))
        yield opened
        opened["postgres"].drop_schema(SCHEMA, ["given", "copy", "native"])


@BOTH_WAYS
@pytest.mark.parametrize(("rows", "nulls"), [(8, "no"), (9, "some"), (2, "all"), (0, "no")])
def test_a_copy_is_what_the_target_would_have_made_itself(engines, heard, way, rows, nulls):
    source, target = map(engines.get, way)
    query = of_every_type(rows, nulls)
    copy, native = copied(source, query, target), stored(target, "native", query)
    (columns, found), (expected_columns, expected) = (
        contents(target, copy),
        contents(target, native),
    )
    assert found == expected
    if way[0] == "postgres" and not any(map(any, found)):
        # PostgreSQL does not tell a decimal's scale, so only its values can.
        assert columns.pop(7).type.text == "DECIMAL(38,0)"
        del expected_columns[7]
    assert columns == expected_columns
    assert not heard.warnings


@BOTH_WAYS
def test_doubles_arrive_bit_for_bit_over_several_batches(engines, monkeypatch, way):
    monkeypatch.setattr(f"graphminer.engines.{way[0]}.engine._STREAM_ROWS", 700)
    source, target = map(engines.get, way)
    drawn = struct.unpack("1000d", random.Random(1).randbytes(8000))
    doubles = [*filter(math.isfinite, drawn), *(2.0**power for power in range(-1074, 1024))]
    given = source.ingest({"x": "number"}, [[doubles]])
    query = sql(f"SELECT x, CASE WHEN x > 0 THEN x END AS gaps FROM {source.spell(given)}")
    found = target.rows(select_all(copied(source, query, target)))
    assert found == [(x, x if x > 0 else None) for x in doubles]


@BOTH_WAYS
def test_columns_keep_any_name(engines, way):
    source, target = map(engines.get, way)
    names = ["column1", "rowid", "select", 'A "b".c', "100% {{ x }} $p0 ?", "größe;\n--"]
    values = ", ".join(f"{at + 7} AS {source.quote(name)}" for at, name in enumerate(names))
    copy = copied(source, sql(f"SELECT {values}"), target)
    assert [column.name for column in target.columns(copy)] == names
    assert target.rows(select_all(copy)) == [(7, 8, 9, 10, 11, 12)]


@pytest.mark.parametrize(
    ("way", "texts"),
    [
        (
            ("postgres", "duckdb"),
            {
                "inet": "10.0.0.1",
                "integer[]": "{1,NULL}",
                "interval": "1 mon 00:00:01",
                "jsonb": '{"a": 1}',
                "numeric": "NaN",
                "decimal": "1" * 39,
            },
        ),
        (
            ("duckdb", "postgres"),
            {
                "integer[]": "[1, NULL]",
                "enum('a', 'b')": "b",
                "json": '{"a":1}',
                "timestamp_ns": "2024-01-01 00:00:00.000000001",
            },
        ),
    ],
    ids=["to duckdb", "to postgres"],
)
def test_a_type_becomes_text_only_where_it_is_lacking(engines, heard, way, texts):
    source, target = map(engines.get, way)
    casts = (f"CAST('{text}' AS {type}) AS c{at}" for at, (type, text) in enumerate(texts.items()))
    query = sql(f"SELECT {', '.join(casts)}, 1 AS kept")
    twin = engines[f"{way[0]} 2"]
    assert contents(twin, copied(source, query, twin)) == contents(source, Table(SCHEMA, "given"))
    assert not heard.warnings

    assert target.rows(select_all(copied(source, query, target))) == [(*texts.values(), 1)]
    (warning,) = heard.warnings
    assert all(f"'c{at}'" in warning for at in range(len(texts)))
    assert f"{SCHEMA}.given" in warning
    assert "kept" not in warning


def test_integers_that_postgres_lacks_become_wider(engines, heard):
    largest = {"tinyint": 127, "uinteger": 2**32 - 1, "ubigint": 2**64 - 1, "hugeint": 2**127 - 1}
    casts = ", ".join(f"CAST('{value}' AS {type}) AS a_{type}" for type, value in largest.items())
    target = engines["postgres"]
    columns, rows = contents(target, copied(engines["duckdb"], sql(f"SELECT {casts}"), target))
    assert [each.type.text for each in columns] == ["smallint", "bigint", "numeric", "numeric"]
    assert rows == [tuple(map(str, largest.values()))]
    assert not heard.warnings


def test_a_nul_character_is_kept_or_refused(engines):
    source, twin = engines["duckdb"], engines["duckdb 2"]
    query = sql("SELECT 'a' || chr(0) || 'b' AS note")
    assert twin.rows(select_all(copied(source, query, twin))) == [("a\0b",)]
    with pytest.raises(InputError, match=f"column 'note' of {SCHEMA}.given has a NUL character"):
        copied(source, query, engines["postgres"])


def test_a_session_can_copy_to_itself(engines):
    engine = engines["postgres"]
    assert engine.rows(select_all(copied(engine, sql("SELECT 7 AS id"), engine))) == [(7,)]
