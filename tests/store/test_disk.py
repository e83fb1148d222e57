"""A long load is refused if the disk could not hold it."""

import gzip
import json
import shutil
import zipfile

import numpy as np
import pyarrow.parquet
import pytest

import graphminer
from graphminer.readers import estimated_rows
from graphminer.store.load.disk import DiskCheck

ROWS = 1_000_000


class Started(Exception):
    pass


class Stopper(graphminer.Listener):
    def progress(self, task, detail="", fraction=None):
        if task in ("reading", "generating"):
            raise Started


@pytest.fixture(params=["", "duckdb"])
def url(request, monkeypatch, db):
    if not request.param and not db._engine.embedded:
        pytest.skip("only the embedded server's disk is known")
    monkeypatch.delenv("GM_DB", raising=False)
    return request.param


@pytest.fixture(scope="module")
def ends():
    return np.random.default_rng(1).integers(10**5, 10**6, (2, ROWS))


@pytest.fixture(scope="module")
def text(ends):
    return "".join(map("{} {}\n".format, *ends.tolist())).encode()


@pytest.mark.parametrize("form", ["txt", "gz", "parquet", "parts"])
def test_the_rows_are_estimated_from_the_beginning(tmp_path, ends, text, form):
    path = tmp_path / f"edges.{form}"
    if form == "parquet":
        pyarrow.parquet.write_table(pyarrow.table(list(ends), ["source", "target"]), path)
    elif form == "parts":
        path.mkdir()
        cut = text.index(b"\n", len(text) // 50) + 1
        (path / "part-0.txt").write_bytes(text[:cut])
        (path / "part-1.txt").write_bytes(text[cut:])
    else:
        path.write_bytes(gzip.compress(text, 1) if form == "gz" else text)
    assert estimated_rows(str(path)) == pytest.approx(ROWS, rel=0.05)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_blank_lines_are_no_rows(tmp_path, encoding):
    (path := tmp_path / "edges.txt").write_text("10 20\r\n \r\n" * 200_000, encoding)
    assert estimated_rows(str(path)) == pytest.approx(200_000, rel=0.01)


def test_comments_are_no_rows(tmp_path):
    (path := tmp_path / "edges.txt").write_text("# a node\n" * ROWS + "1 2\n" * 1000)
    assert estimated_rows(str(path)) <= 1000


def test_a_part_with_short_rows_does_not_speak_for_the_others(tmp_path):
    (tmp_path / "part-0.txt").write_text("1 2\n" * 60_000)
    for number in range(1, 9):
        (tmp_path / f"part-{number}.txt").write_text(f"{'a' * 99} {'b' * 99}\n" * 1000)
    assert 0 < estimated_rows(str(tmp_path)) <= 68_000


def test_duckdb_needs_less_disk_with_more_memory_but_room_for_the_graph(tmp_path):
    def needed(memory, rows):
        with graphminer.connect(f"duckdb:///{tmp_path / 'any.duckdb'}", memory=memory) as db:
            return db._engine.disk_for(rows)

    assert needed("1GB", 10**9) > needed("16GB", 10**9) == pytest.approx(40e9, rel=0.05)
    assert needed("16GB", ROWS) == 6 * ROWS


def test_there_is_no_estimate_where_it_could_be_far_too_high(tmp_path, text):
    (tmp_path / "mail.csv").write_text("from,to,body\n" + '1,2,"Hello,\nagain"\n' * 70_000)
    records = [{"source": 1, "target": 2}] * 40_000
    (tmp_path / "indented.json").write_text(json.dumps(records, indent=2))
    with zipfile.ZipFile(tmp_path / "parts.zip", "w") as archive:
        archive.writestr("part-00000.txt", text)
        archive.writestr("part-00001.txt", "1 2\n")
    assert [estimated_rows(str(file)) for file in tmp_path.iterdir()] == [0, 0, 0]


def test_further_columns_need_more_room(db):
    engine = db._engine
    if not engine.disk:
        pytest.skip("this engine's disk is not known")
    check = DiskCheck(engine)
    rows = check._free // 200
    check.require(rows)
    with pytest.raises(graphminer.DatabaseError, match="GB of disk"):
        check.require(rows, columns=1000)


def test_a_file_that_is_too_large_is_refused_unread(url, gm_home, tmp_path):
    member = gzip.compress(b"1 2\n" * (rows := 2_000_000))
    copies = max(shutil.disk_usage(gm_home).free // (10 * rows), 1000)
    if copies * len(member) > 200e6:
        pytest.skip("the disk is too large to outgrow quickly")
    (path := tmp_path / "endless.txt.gz").write_bytes(member * copies)
    with graphminer.connect(url, listener=Stopper()) as db:
        with pytest.raises(graphminer.DatabaseError, match=r"GB of disk.*allow_low_disk=True"):
            db.load(path)
        assert "endless" not in [each.name for each in db.graphs()]
    allowed = graphminer.connect(url, allow_low_disk=True, listener=Stopper())
    with allowed, pytest.raises(Started):
        allowed.load(path)
    path.unlink()


def test_a_generated_graph_is_checked_too(url):
    with graphminer.connect(url, listener=Stopper()) as db:
        with pytest.raises(graphminer.DatabaseError, match="about 100,000,000,000,000 rows"):
            db.generate("random", nodes=10**9, edges=10**14)
        with pytest.raises(Started):
            db.generate("random", edges=ROWS)


def test_rows_of_unknown_number_are_checked_once_they_are_read(url, monkeypatch):
    for engine in "duckdb", "postgres":
        monkeypatch.setattr(f"graphminer.engines.{engine}.engine._WORKING_BYTES", 10**18)
    monkeypatch.setattr("graphminer.store.load.disk.LONG_LOAD_ROWS", 3)
    with graphminer.connect(url, store=False) as db:
        assert db.load_edges([(1, 2), (2, 3)]).degree().rows()
        with pytest.raises(graphminer.DatabaseError, match="about 3 rows"):
            db.load_edges([(1, 2), (2, 3), (3, 4)])
