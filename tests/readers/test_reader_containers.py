"""Archives, folders and patterns give the graph that a plain file would."""

import bz2
import gzip
import io
import lzma
import random
import sys
import tarfile
import zipfile
from pathlib import Path
from types import SimpleNamespace

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from random_files import damaged, random_file
from reader_helpers import read, read_path, refusal

from graphminer.api.batch import datasets_in
from graphminer.core.errors import InputError
from graphminer.readers import NodeFile, fingerprint, stem
from graphminer.readers.io import archives, source
from graphminer.readers.io.source import InputSource

EDGE = [("1", "2")]
COMPRESSORS = [bytes, gzip.compress, bz2.compress, lambda data: lzma.compress(data, preset=0)]


def zipped(files, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return data.getvalue()


def tarred(files):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return data.getvalue()


def packed(data, rng):
    files = [("./g/out.g", data), ("g/README.g", b"Hello"), ("g/meta.g", b"code: G")]
    rng.shuffle(files)
    return rng.choice(COMPRESSORS)(rng.choice([zipped, tarred])(dict(files)))


def folder_of(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def test_random_archives_are_read_back_from_files_and_pipes(monkeypatch):
    for seed in range(60):
        rng = random.Random(seed)
        data, edges, weights = random_file(rng)
        data = packed(data, rng)
        monkeypatch.setattr(sys, "stdin", SimpleNamespace(buffer=io.BytesIO(data)))
        graph = read(data) if seed % 2 else read_path("-")
        assert (graph.edges, graph.weights) == (edges, weights), seed


def test_damaged_archives_give_a_graph_or_a_clean_error():
    for seed in range(300):
        rng = random.Random(seed)
        data = packed(random_file(rng)[0], rng)
        at = rng.randrange(len(data))
        flipped = data[:at] + rng.randbytes(2) + data[at + 2 :]
        try:
            assert read(rng.choice([damaged(data, rng), flipped, data[:at]])).edges
        except InputError as error:
            assert "edges.txt" in str(error), seed


@pytest.mark.parametrize(
    "others",
    [["LICENSE", "__MACOSX/a/._a.gml", "a/a.txt", "a/.git/HEAD"], ["readme.html", "nodes.csv"]],
)
def test_side_files_are_passed_over(others):
    data = zipped({**dict.fromkeys(others, b"x"), "a/a.gml": b"1 2\n"})
    graph = read(data, input_format="edgelist")
    assert graph.edges == EDGE and "read from a.gml" in graph.remarks


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_several_graphs_are_listed_and_one_can_be_named(pack, tmp_path):
    files = {"a.txt": b"3 4\n", "d/b.txt.gz": gzip.compress(b"1 2\n"), "nodes.txt": b"9\n"}
    path = folder_of(tmp_path, {"all": pack(files)}) / "all"
    with pytest.raises(InputError, match=r"a\.txt, d/b\.txt\.gz\. Name one, as in .*all/a\.txt"):
        read_path(path)
    assert read_path(path / "d/b.txt.gz").edges == EDGE
    assert fingerprint(str(path / "a.txt")) == fingerprint(str(path))
    with pytest.raises(InputError, match=r"has no file c\.txt"):
        read_path(path / "c.txt")
    with pytest.raises(InputError, match=r"nodes\.txt"):
        list(NodeFile(str(path)).batches())


def test_archives_that_are_refused(monkeypatch):
    assert "empty archive" in refusal(zipped({}))
    assert "only README" in refusal(zipped({"README": b"a b"}))
    assert "office document" in refusal(zipped({"mimetype": b"", "content.xml": b""}))
    assert "Deflate" in refusal(zipped({"a": b"1 2"}, zipfile.ZIP_BZIP2))
    assert "cut off" in refusal(zipped({"a": b"1 2"})[:-9])
    assert "cut off" in refusal(gzip.compress(tarred({"a": b"1 2"}))[:-4])
    assert "line is longer" in refusal(zipped({"a": b"x" * 2**23}))
    monkeypatch.setattr(archives, "MAX_MEMBERS", 2)
    assert "limit" in refusal(tarred(dict.fromkeys("abc", b"")))
    monkeypatch.setattr(archives, "_MAX_INDEX_BYTES", 2000)
    assert "limit" in refusal(tarred({"a" * 3000: b""}))


@pytest.mark.parametrize("wrap", [bytes, gzip.compress, lambda data: zipped({"a.xlsx": data})])
def test_a_workbook_stays_whole(wrap, tmp_path):
    book = zipped({"[Content_Types].xml": b"", "xl/workbook.xml": b""})
    with InputSource(str(folder_of(tmp_path, {"a": wrap(book)}) / "a")).seekable() as file:
        assert file.read() == book


@pytest.mark.parametrize("block_bytes", [23, source.BLOCK_BYTES])
def test_random_parts_are_read_back(block_bytes, tmp_path, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", block_bytes)
    for seed in range(40):
        rng = random.Random(seed)
        header = rng.choice([[], ["src,dst"], ["who,whom"], ["sep=,", "# note", "From,To"]])
        edges, files = [], {"_SUCCESS": "", ".part-0.crc": "x"}
        for part in range(rng.choice([2, 3, 12])):
            count = rng.choice([0, 1, 9]) if part != 1 else 3
            rows = [(str(rng.randrange(99)), str(rng.randrange(99))) for _ in range(count)]
            edges += rows
            lines = (header if part == 0 or rng.random() < 0.7 else []) + list(map(",".join, rows))
            text = "\n".join(lines) + rng.choice(["", "\r\n"])
            data = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
            files[f"part-{part}.csv"] = rng.choice(COMPRESSORS[:2])(data)
        folder = folder_of(tmp_path / str(seed), files)
        whole = folder_of(tmp_path, {f"{seed}.zip": zipped(files)}) / f"{seed}.zip"
        assert read_path(rng.choice([folder, folder / "*", whole])).edges == edges, seed


@pytest.mark.parametrize(
    ("second", "message"),
    [
        ("from,to\n3,4\n5,\n", r"part-1, line 3: the target is empty"),
        ("to,from\n3,4\n", r"part-1, line 1: the header 'to,from' is not that of the first"),
        (b"PAR1\x15\x04", "different formats"),
    ],
)
def test_a_fault_names_its_part(second, message, tmp_path):
    with pytest.raises(InputError, match=message):
        read_path(folder_of(tmp_path, {"part-0": "from,to\n1,2\n", "part-1": second}))


def test_parquet_parts(tmp_path):
    table = pa.table({"src": [1, 3], "dst": [2, 4], "weight": [0.5, 2]})
    (tmp_path / "year=1").mkdir()
    for name, rows in {
        "part-0": table[:0],
        "part-1": table[:1],
        "year=1/part-0": table[1:],
    }.items():
        pq.write_table(rows, tmp_path / f"{name}.snappy.parquet")
    graph = read_path(tmp_path)
    assert (graph.edges, graph.weights) == ([("1", "2"), ("3", "4")], [0.5, 2])
    pq.write_table(table.drop_columns("weight"), tmp_path / "part-2.parquet")
    with pytest.raises(InputError, match="Parts must agree"):
        read_path(tmp_path)


def test_folders_names_and_fingerprints(tmp_path):
    files = {"g1.txt": "1 2", "web.txt": "1 2", "job/part-0": "1 2", "job/part-1": "", "x/a": "1 2"}
    folder_of(tmp_path, files)
    with pytest.raises(InputError, match=r"several graphs: g1\.txt, web\.txt"):
        read_path(tmp_path)
    with pytest.raises(InputError, match="No graph file matches"):
        read_path(tmp_path / "*.csv")
    assert read_path(tmp_path / "x").edges == EDGE
    assert [path.name for path in datasets_in(tmp_path)] == ["g1.txt", "job", "web.txt"]
    job = tmp_path / "job"
    assert datasets_in(job) == [job]
    before = fingerprint(str(job))
    Path(job, "_SUCCESS").touch()
    assert fingerprint(str(job)) == fingerprint(f"{job}/*") == before
    Path(job, "part-2").write_text("2 3")
    assert fingerprint(str(job)) != before
    names = ["job/", "job/part-*", "job/*.csv", "a/job_0*.csv", "download.tsv.job.tar.bz2"]
    assert {stem(name) for name in names} == {"job"}
