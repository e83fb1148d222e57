"""A table carried to Spark and back keeps its values and its types."""

import pytest

import graphminer
from graphminer.core.errors import DatabaseError
from graphminer.core.queries import COMMON, Code, Table, select_all
from graphminer.store.transfer import transferred

# A type, Spark's name for it, and two values.
COLUMNS = [
    ("tinyint", "tinyint", "-128", "127"),
    ("integer", "int", "-2147483648", "0"),
    ("bigint", "bigint", "-9223372036854775808", "9007199254740993"),
    ("real", "float", "1e-45", "-inf"),
    ("double", "double", "5e-324", "nan"),
    ("double", "double", "-0.0", "inf"),
    ("text", "string", "", "\\é🕸"),
    ("boolean", "boolean", "true", "false"),
    ("decimal(20, 9)", "decimal(20,9)", "12345678901.123456789", "-0.000000001"),
    ("date", "date", "1582-10-10", "12345-01-01"),
    ("timestamp", "timestamp_ntz", "2024-03-31 02:30:00.000001", "0001-01-01"),
    ("timestamptz", "timestamp", "2024-10-27 02:30:00.5+02", "9999-12-31 23:59:59-05"),
    ("blob", "binary", "", "\\x00\\xFF"),
]


def sql(text):
    return COMMON.verbatim(sql=Code(text))


@pytest.mark.parametrize("rows", [0, 2, 3], ids=["empty", "full", "with nulls"])
def test_to_spark_and_back(db, heard, tmp_path, rows):
    spark = db._engine
    columns = ", ".join(
        f"CAST(['{one}', '{other}', NULL][range + 1] AS {type}) AS \"a `{at}`.b\""
        for at, (type, _, one, other) in enumerate(COLUMNS)
    )
    with graphminer.connect(f"duckdb:///{tmp_path}/other.db") as other:
        duckdb = other._engine
        given = duckdb.table(sql(f"SELECT {columns} FROM range({rows})"))
        spark.publish("gm_transfer", {"copy": transferred(duckdb, given, spark)})
        copy = Table("gm_transfer", "copy")
        assert [each.type.text for each in spark.columns(copy)] == [each[1] for each in COLUMNS]
        back = duckdb.table(transferred(spark, copy, duckdb))
        assert duckdb.columns(back) == duckdb.columns(given)
        found, expected = (
            duckdb.rows(sql(f"SELECT CAST(COLUMNS(*) AS text) FROM {each.name} ORDER BY ALL"))
            for each in (back, given)
        )
        assert found == expected
        assert not heard.warnings

        ids = duckdb.table(sql("SELECT uuid() AS node"))
        assert spark.row(transferred(duckdb, ids, spark)) == (str(*duckdb.row(select_all(ids))),)
        assert "'node' (UUID)" in heard.warnings[0]
        ancient = duckdb.table(sql("SELECT DATE '0044-03-15 (BC)' AS day"))
        with pytest.raises(DatabaseError, match="0044-03-15"):
            spark.publish("gm_transfer", {"copy": transferred(duckdb, ancient, spark)})
    spark.drop_schema("gm_transfer", ["copy"])
