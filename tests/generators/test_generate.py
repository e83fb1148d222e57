import gzip
from functools import reduce

import numpy as np
import pytest

from graphminer import InputError, Listener, UsageError
from graphminer.cli import main
from graphminer.generators import edges as sampling
from graphminer.generators.edges import Scrambler
from graphminer.generators.recipe import recipe_for
from graphminer.generators.writing import write_file

THREE = [[5, 2, 1], [3, 2, 0], [1, 1, 1]]


def edges_of(model, **values):
    recipe = recipe_for(model, values)
    sampling.check_possible(recipe)
    return np.hstack([*map(np.array, sampling.generate_edges(recipe, Listener()))]).T


@pytest.fixture
def gm(capfd, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda words: (main(["generate", *words.split()]), *capfd.readouterr())


@pytest.fixture(params=["drawing", "small blocks", "splitting"])
def _each_way(request, monkeypatch):
    if request.param == "small blocks":
        monkeypatch.setattr(sampling, "_BLOCK_EDGES", 2000)
    if request.param == "splitting":
        monkeypatch.setattr(sampling._Sampler, "_by_drawing", lambda *_: None)


@pytest.mark.usefixtures("_each_way")
@pytest.mark.parametrize("undirected", [False, True])
@pytest.mark.parametrize(
    ("model", "nodes", "edges", "more"),
    [
        ("rmat", 2, 1, {}),
        ("rmat", 1000, 9000, {}),
        ("rmat", 100, 4950, {}),
        ("rmat", 2**31, 5000, {"a": 0.9999}),
        ("random", 65, 2080, {}),
        ("kronecker", 500, 5000, {"initiator": THREE}),
        ("kronecker", 2**31, 500, {"initiator": np.ones((7, 7))}),
    ],
)
def test_edges_are_exact_distinct_and_no_loops(model, nodes, edges, more, undirected):
    pairs = edges_of(model, nodes=nodes, edges=edges, undirected=undirected, **more)
    assert len(pairs) == len(set(map(frozenset if undirected else tuple, pairs.tolist()))) == edges
    assert (pairs[:, 0] != pairs[:, 1]).all()
    assert 0 <= pairs.min() <= pairs.max() < nodes


@pytest.mark.usefixtures("_each_way")
@pytest.mark.parametrize(
    ("model", "more", "matrix", "levels"),
    [
        ("rmat", {}, [[57, 19], [19, 5]], 24),
        ("rmat", {"a": 0.4, "b": 0.3, "c": 0.1}, [[4, 3], [1, 2]], 20),
        ("kronecker", {"initiator": THREE}, THREE, 13),
        ("random", {}, [[1, 1], [1, 1]], 16),
    ],
)
def test_every_level_has_the_initiators_shares(monkeypatch, model, more, matrix, levels):
    monkeypatch.setattr(Scrambler, "__call__", lambda _, ids: ids)
    base, expected = len(matrix), np.ravel(matrix) / np.sum(matrix)
    pairs = edges_of(model, nodes=base**levels, edges=40_000, **more)
    for level in range(levels):
        places = (pairs // base**level % base) @ [base, 1]
        shares = np.bincount(places, minlength=base**2) / len(pairs)
        assert shares == pytest.approx(expected, abs=0.01)
        assert not shares[expected == 0].any()


@pytest.mark.usefixtures("_each_way")
@pytest.mark.parametrize("undirected", [False, True])
def test_random_degrees_are_binomial(undirected):
    pairs = edges_of("random", nodes=5000, edges=50_000, undirected=undirected)
    assert np.bincount(pairs.ravel(), minlength=5000).var() == pytest.approx(20, rel=0.08)


def test_zeros_limit_the_room():
    power = reduce(np.kron, [np.array(THREE)] * 3)[:20, :20]
    room = np.count_nonzero(power) - 20
    assert len(edges_of("kronecker", initiator=THREE, nodes=20, edges=room)) == room
    with pytest.raises(UsageError, match=f"room for {room} edges"):
        edges_of("kronecker", initiator=THREE, nodes=20, edges=room + 1)


@pytest.mark.parametrize("nodes", [2, 3, 1024, 1025])
def test_scrambling_is_a_bijection(nodes):
    ids = Scrambler(nodes, np.random.default_rng(1))(np.arange(nodes))
    assert sorted(ids) == list(range(nodes))
    assert nodes < 4 or abs(np.corrcoef(ids, np.arange(nodes))[0, 1]) < 0.15


def test_default_sizes():
    assert recipe_for("rmat", {"edges": 10**6}).nodes == 2**16
    assert recipe_for("random", {"edges": 10**6}).nodes == 62_500
    assert recipe_for("rmat", {"nodes": 1024}).edges == 16 * 1024
    for edges in 1, 2, 7, 100:
        assert len(edges_of("rmat", edges=edges, undirected=True)) == edges


@pytest.mark.parametrize("nodes", [50, 20_000, 2**31])
def test_text_holds_the_edges_and_follows_the_seed(gm, tmp_path, nodes):
    call = f"random --nodes {nodes} --edges 900"
    pairs = edges_of("random", nodes=nodes, edges=900).tolist()
    assert gm(call)[1].splitlines()[3:] == [f"{a}\t{b}" for a, b in pairs]
    assert gm(f"{call} --seed 2")[1].splitlines()[3:] != gm(call)[1].splitlines()[3:]
    assert gm(f"{call} --out a.csv.gz")[0] == gm(f"{call} --out b.csv.gz")[0] == 0
    packed = (tmp_path / "a.csv.gz").read_bytes()
    assert packed == (tmp_path / "b.csv.gz").read_bytes()
    lines = gzip.decompress(packed).decode().splitlines()
    assert lines == ["source,target", *(f"{a},{b}" for a, b in pairs)]


def test_a_file_is_kept_unless_replaced_whole(gm, tmp_path):
    class Interrupting(Listener):
        def progress(self, *_):
            raise KeyboardInterrupt

    path = tmp_path / "g.txt"
    path.write_text("mine")
    assert "--replace" in gm("rmat --edges 9 --out g.txt")[2]
    with pytest.raises(KeyboardInterrupt):
        write_file(recipe_for("rmat", {"edges": 9}), path, True, Interrupting())
    assert [each.read_text() for each in tmp_path.iterdir()] == ["mine"]
    assert gm("rmat --edges 9 --out g.txt --replace")[0] == 0
    assert path.read_text().startswith("# Directed graph")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("rmat", "Give --edges"),
        ("rmt --edges 5", "Did you mean rmat"),
        ("rmat --edges 0", "at least 1"),
        ("random --nodes 4 --edges 7 --undirected", "room for 6 edges"),
        ("rmat --edges 5 --a 1", "room for 0 edges"),
        (f"rmat --edges {10**30}", "room for"),
        ("rmat --edges 5 --a 0.8 --b 0.3", "add up to 1.1"),
        ("random --edges 5 --a 0.5", "is for rmat"),
        ("kronecker --edges 5 --initiator 1,2;3", "square"),
        ("kronecker --edges 5 --initiator 1,2;3,nan", "finite"),
        ("rmat --edges 5 --out g.txt --name g", "one of the two"),
        ("rmat --edges 5 --out g.parquet", "no .parquet"),
        ("rmat --edges 5 --out .", "not a plain file"),
        ("rmat --edges 5 --db duckdb", "Add --name"),
    ],
)
def test_wrong_calls(gm, call, words):
    status, out, err = gm(call)
    assert (status, out) == (2, "")
    assert words in err


@pytest.mark.parametrize("flag", ["", "--undirected"])
def test_a_stored_graph_is_the_same_as_its_file(gm, db, flag):
    assert gm(f"rmat --edges 2000 {flag} --out g.txt.gz")[0] == 0
    assert gm(f"rmat --edges 2000 {flag} --name generated --replace")[0] == 0
    stored, loaded = db.graph("generated"), db.load("g.txt.gz", name="reread", replace=True)
    for graph in stored, loaded:
        assert (graph.summary["edges"], graph.summary["directed"]) == (2000, not flag)
    assert list(stored.degree()) == list(loaded.degree())
    with pytest.raises(InputError, match="replace=True"):
        db.generate("random", edges=5, name="generated")
    db.drop("generated")
    db.drop("reread")
