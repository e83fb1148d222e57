"""gm changes and removes only what it made, in each kind of warehouse."""

import shutil
import subprocess
import sys
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import graphminer

URL = "spark:local[2]"
MARKS = "*_made_by_graphminer*"


class InFolder:
    """What a user does to a warehouse, behind gm's back."""

    def __init__(self, root):
        self.root = root

    def folder(self, schema):
        return self.root / schema

    def create_schema(self, schema):
        self.folder(schema).mkdir()

    def has_schema(self, schema):
        return self.folder(schema).exists()

    def put_table(self, schema, name):
        """The files of a table that was there go, but gm's mark stays."""
        (folder := self.folder(schema) / name).mkdir(exist_ok=True)
        part = next(folder.glob("part-*"), folder / "mine.parquet")
        for checksum in folder.glob(".part-*"):
            checksum.unlink()
        pq.write_table(pa.table({"mine": [1]}), part)

    def has_table(self, schema, name):
        return pq.read_table(self.folder(schema) / name).to_pylist() == [{"mine": 1}]

    def strip_marks(self, schema):
        for mark in self.folder(schema).rglob(MARKS):
            mark.unlink()


class InCatalog:
    def __init__(self, spark):
        self.sql = spark.sql
        self.root = Path(spark.conf.get("spark.sql.warehouse.dir").removeprefix("file:"))
        self.has_schema = spark.catalog.databaseExists

    def folder(self, schema):
        return self.root / f"{schema}.db"

    def create_schema(self, schema):
        self.sql(f"CREATE SCHEMA {schema}")

    def put_table(self, schema, name):
        self.sql(f"DROP TABLE IF EXISTS {schema}.{name}")
        self.sql(f"CREATE TABLE {schema}.{name} AS SELECT 1 AS mine")

    def has_table(self, schema, name):
        return self.sql(f"SELECT * FROM {schema}.{name}").toArrow().to_pylist() == [{"mine": 1}]

    def strip_marks(self, schema):
        self.sql(f"ALTER SCHEMA {schema} UNSET DBPROPERTIES ('made_by')")
        for _, name, temporary in self.sql(f"SHOW TABLES IN {schema}").collect():
            if not temporary:
                self.sql(f"ALTER TABLE {schema}.{name} UNSET TBLPROPERTIES ('made_by')")


@pytest.fixture(params=["folder", "catalog"])
def place(request, db, tmp_path):
    """--warehouse, and the user's way into it."""
    if request.param == "catalog":
        return "catalog:spark_catalog", InCatalog(db._engine._session.spark)
    (root := tmp_path / "warehouse").mkdir()
    return root.as_uri() if request.param == "hadoop" else root, InFolder(root)


@pytest.fixture
def user(place):
    return place[1]


@pytest.fixture
def gm(place):
    with graphminer.connect(URL, warehouse=place[0]) as session:
        yield session


def test_a_users_empty_schema_is_not_adopted(gm, user, write):
    user.create_schema("gm_calls")
    with pytest.raises(graphminer.InputError, match="left alone"):
        gm.load(write("a b\n"), name="calls", replace=True)
    with pytest.raises(graphminer.InputError, match="no stored graph"):
        gm.drop("calls")
    # As when the schema appears while a load is under way.
    with pytest.raises(graphminer.InputError, match="left alone"):
        gm._engine.publish("gm_calls", {})
    assert user.has_schema("gm_calls")


def test_a_users_tables_and_files_outlive_a_new_load_and_a_drop(gm, user, write):
    graph = gm.load(write("a b\n"), name="pair")
    graph.degree()
    user.put_table("gm_pair", "degree")
    user.put_table("gm_pair", "components")
    notes = [user.folder("gm_pair") / path for path in ("notes", "degree_distribution/notes")]
    for path in notes:
        path.write_text("mine")
    with pytest.raises(graphminer.InputError, match="left alone"):
        graph.degree()
    with pytest.raises(graphminer.InputError, match="left alone"):
        gm._engine.publish("gm_pair", {"components": gm._engine.ingest({"n": "integer"}, [])})
    gm.load(write("a c\n"), name="pair", replace=True)
    gm.drop("pair")
    assert user.has_table("gm_pair", "degree") and user.has_table("gm_pair", "components")
    assert all(path.exists() for path in notes)
    assert not (user.folder("gm_pair") / "edges").exists()


def test_a_graph_that_was_stored_without_marks_is_gms_own(gm, user, write):
    gm.load(write("a b\n"), name="old")
    user.strip_marks("gm_old")
    gm.graph("old").degree()
    user.strip_marks("gm_old")
    gm.drop("old")
    assert not user.has_schema("gm_old")


@pytest.mark.parametrize("place", ["hadoop", "catalog"], indirect=True)
def test_only_gms_own_scratch_is_cleared_away(gm, place, user, as_if_large):
    code = "from graphminer.engines.spark.locks import new_owner as n; print(n(), n(), n())"
    owners = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    users, shared, killed = (f"gmscratch_{owner}" for owner in owners)
    user.create_schema(users)
    for schema in shared, killed:
        gm._engine.publish(schema, {"t1": gm._engine.ingest({"n": "integer"}, [[[1]]])})
    user.put_table(shared, "t2")
    live = gm._engine._scratch.schema
    (notes := user.folder(live) / "notes").write_text("mine")
    gm.close()
    graphminer.connect(URL, warehouse=place[0]).close()
    assert user.has_schema(users) and user.has_table(shared, "t2") and notes.exists()
    assert not user.has_schema(killed) and not (user.folder(shared) / "t1").exists()


def test_a_catalogues_views_and_files_are_not_dropped_with_the_schema(db, write):
    user = InCatalog(db._engine._session.spark)
    # Spark gives a new schema the folder of its name, whatever is in it.
    (raw := user.folder("gm_lake") / "degree").mkdir(parents=True)
    (raw / "calls.csv").write_text("1,2\n")
    with graphminer.connect(URL, warehouse="catalog:spark_catalog") as gm:
        with pytest.raises(graphminer.InputError, match="left alone"):
            gm.load(write("a b\n"), name="lake").degree()
        gm.drop("lake")
        assert (raw / "calls.csv").exists()
        shutil.rmtree(raw)
        user.sql("CREATE VIEW gm_lake.mine AS SELECT 1 AS mine")
        gm._engine.drop_schema("gm_lake", [])
    assert user.has_table("gm_lake", "mine")


def test_a_commit_that_was_cut_short_spares_a_table_put_there_since(db, tmp_path):
    user = InFolder(tmp_path)
    with graphminer.connect(URL, warehouse=tmp_path) as gm:
        table = gm._engine.ingest({"n": "integer"}, [[[1]]])
        gm._engine.publish("gm_x", {"a": table, "b": table})
        for name in "ab":
            (tmp_path / "gm_x" / name).rename(tmp_path / "gm_x" / f"_gm_new_{name}")
        (tmp_path / "gm_x" / "_gm_committed").mkdir()
        shutil.copytree(tmp_path / "gm_x", tmp_path / "gm_unmarked")
        user.strip_marks("gm_unmarked")
        user.put_table("gm_x", "a")
        assert gm._engine.tables_in("gm_x") == gm._engine.tables_in("gm_unmarked") == {"a", "b"}
    assert user.has_table("gm_x", "a")


def test_machines_with_one_host_name_are_told_apart(monkeypatch):
    from graphminer.engines.spark import locks

    code = "from graphminer.engines.spark.locks import new_owner; print(new_owner())"
    scratch = (
        "gmscratch_" + subprocess.check_output([sys.executable, "-c", code], text=True).strip()
    )
    assert locks._is_abandoned(scratch)
    monkeypatch.setattr(locks, "_text_of", lambda _: "the id of another machine")
    assert not locks._is_abandoned(scratch)


def test_stray_files_neither_hide_other_graphs_nor_lock_one_for_good(db, tmp_path, write, heard):
    with graphminer.connect(URL, warehouse=tmp_path, listener=heard) as gm:
        for name in "old", "other":
            gm.load(write("a b\n"), name=name)
        InFolder(tmp_path).strip_marks("gm_old")
        (stray := tmp_path / "gm_old/_graphminer/_notes.txt").write_text("mine")
        with pytest.raises(graphminer.InputError, match="left alone"):
            gm.drop("old")
        stray = stray.rename(stray.with_name("notes.txt"))
        assert [graph.name for graph in gm.graphs()] == ["other"]
        assert "old cannot be read" in heard.warnings[-1]
        stray.unlink()
        (tmp_path / "gm_old/.DS_Store").touch()
        gm.drop("old")
    assert not (tmp_path / "gm_old").exists()
