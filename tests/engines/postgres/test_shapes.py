"""A scratch table has its query's own columns and rows, whatever like query came before it."""

from decimal import Decimal

import pytest

import graphminer
from graphminer.core.queries import Code, Name, Table, select_all

pytestmark = pytest.mark.usefixtures("postgres_only")

STATEMENTS = """
    -- name: one
    SELECT {{ value }} AS {{ column }};

    -- name: first_of
    SELECT a.* FROM {{ a }} AS a, {{ b }} AS b;

    -- name: series
    SELECT generate_series(1, {{ last }}) AS id, 1 / {{ divisor }} AS quotient;
"""


class Heard(graphminer.Listener):
    def __init__(self):
        self.texts = []

    def statement(self, sql, seconds):
        self.texts.append(str(sql))


@pytest.fixture
def sql(statements):
    return statements(STATEMENTS)


def test_each_value_and_name_keeps_its_type(db, sql):
    engine = db._engine
    values = [1, -7, 999_999_999, 2**31 - 1, 2**31, -(2**31), 2**63, 0.5, True, "a", None]
    values += [[1], [2**40], [0.5], Decimal(1), Decimal("1.5"), Code("1.5"), Code("1e3")]
    values += [Code("CAST(0.1 AS float(24))"), Code("CAST(0.1 AS float(25))")]
    for column in "w1", "w2", "w 1", "w 2":
        for value in values:
            query = sql.one(value=value, column=Name(column))
            table = engine.table(query)
            assert engine.columns(select_all(table)) == engine.columns(query), value
            assert engine.rows(select_all(table)) == engine.rows(query), value


def test_columns_follow_the_tables_that_are_read(db, sql):
    engine = db._engine
    whole, half = (engine.table(sql.one(value=value, column=Name("x"))) for value in (1, 0.5))
    for a, b, expected in (whole, half, 1), (half, whole, 0.5):
        assert engine.rows(select_all(engine.table(sql.first_of(a=a, b=b)))) == [(expected,)]


def test_columns_follow_a_stored_table_that_is_replaced(db, session, sql):
    engine, stored = db._engine, Table("gm_shapes", "t")
    try:
        for writer, value in (engine, 1), (engine, 0.5), (session("join")._engine, "a"):
            writer.publish("gm_shapes", {"t": sql.one(value=value, column=Name("x"))})
            if writer is not engine:
                with engine.lock("gm_shapes"):
                    pass
            assert engine.rows(select_all(engine.table(select_all(stored)))) == [(value,)]
    finally:
        engine.drop_schema("gm_shapes", ["t"])


@pytest.mark.parametrize("store", [True, False])
def test_a_small_round_takes_one_statement_and_leaves_no_rows_behind(db, sql, store):
    with graphminer.connect(listener=(heard := Heard()), store=store) as own:
        engine = own._engine
        for last in 3, 6_000, 2, 0, 5, 4:
            heard.texts.clear()
            table = engine.table(sql.series(last=last, divisor=1))
            assert last != 4 or len(heard.texts) == 1
            assert table.rows == len(engine.rows(select_all(table))) == last
            del table
        with pytest.raises(graphminer.DatabaseError, match="division by zero"):
            engine.table(sql.series(last=1, divisor=0))
        assert engine.table(sql.series(last=1, divisor=1)).rows == 1
        for _ in range(2):
            table = engine.ingest({"id": "integer"}, [[[7]]])
            assert engine.rows(select_all(table)) == [(7,)]
            del table


def test_only_so_many_statements_are_remembered(db, sql, monkeypatch):
    monkeypatch.setattr("graphminer.engines.postgres.shapes._MOST_REMEMBERED", 1)
    engine = db._engine
    numbers = engine.table(sql.series(last=2, divisor=1))
    assert engine.table(select_all(select_all(select_all(numbers)))).rows == 2
    assert len(engine._shapes._of_statements) == 1
