"""Under which name a source is stored, and when it is loaded again."""

import pytest

import graphminer


def test_the_name_is_the_stem_and_another_source_gets_a_suffix(db, tmp_path):
    paths = [tmp_path / folder / "Café-2024.txt" for folder in ("one", "two")]
    for path, text in zip(paths, ["a b\n", "a b\nb c\n"], strict=True):
        path.parent.mkdir()
        path.write_text(text)
    assert [db.load(path).name for path in paths] == ["cafe_2024", "cafe_2024_2"]
    db.drop("cafe_2024")
    assert db.load(paths[1]).name == "cafe_2024_2"
    table = db.graph("cafe_2024_2").degree().table
    assert table.endswith(("gm_cafe_2024_2.degree", "gm_cafe_2024_2/degree`"))
    db.drop("cafe_2024_2")


def test_only_a_change_of_file_or_options_loads_again(db, write):
    path = write("1 2\n", "changing.txt")
    first = db.load(path)
    first.degree()
    assert db.load(path).summary == first.summary
    assert db.load(path).summary["results"] == ["degree"]

    assert db.load(path, undirected=True).summary["results"] == []
    path.write_text("1 3\n")
    db.load(path, undirected=True)
    assert [row.node for row in first.degree()] == [1, 3]
    db.drop("changing")


def test_a_name_that_is_taken_needs_replace(db, write):
    db.load(write("a b\n"), name="taken", replace=True)
    other = write("a b\nb c\n")
    with pytest.raises(graphminer.InputError, match="replace=True"):
        db.load(other, name="taken")
    assert db.load(other, name="taken", replace=True).summary["nodes"] == 3


def test_a_failed_load_or_analysis_leaves_what_was_there(db, write):
    graph = db.load(write("a b\nb c\nc a\n"), name="steady", replace=True)
    result = graph.belief(priors=write("a,1\n"))
    before = list(result)
    with pytest.raises(graphminer.InputError, match="line 2"):
        db.load(write("a b 1\nb c nan\n"), name="steady", replace=True)
    with pytest.raises(graphminer.InputError):
        graph.belief(priors=write("nobody,1\n"))
    assert list(result) == before
    assert db.graph("steady").summary == graph.summary


@pytest.mark.parametrize("name", ["", "a b", "x;--", "_scratch", "n" * 61])
def test_names_that_cannot_be_schemas_are_refused(db, write, name):
    with pytest.raises(graphminer.UsageError, match="cannot name a graph"):
        db.load(write("a b\n"), name=name)


def test_an_unknown_graph_suggests_the_nearest(db, write):
    db.load(write("a b\n"), name="friends", replace=True)
    with pytest.raises(graphminer.InputError, match="Did you mean friends"):
        db.graph("freinds")
    db.drop("friends")
    assert "friends" not in [graph.name for graph in db.graphs()]


def test_without_a_store_nothing_stays(db, write):
    with graphminer.connect(store=False) as passing:
        graph = passing.load(write("a b\nb c\nc a\n", "passing.txt"))
        assert graph.analyze()["triangles"].summary["count"] == 1
        assert "passing" not in [each.name for each in db.graphs()]


@pytest.mark.parametrize("name", ["dated_2023", "dated_2", "dated"])
def test_a_graph_that_the_user_named_is_not_overwritten(db, write, name):
    path = write("1 2\n", "dated.txt")
    db.load(path, name=name).degree()
    assert db.load(path).name == name  # unchanged, so nothing is lost

    path.write_text("1 2\n2 3\n")
    later = db.load(path)
    assert later.name != name
    assert [db.graph(name).summary[key] for key in ("nodes", "results")] == [2, ["degree"]]
    path.write_text("1 2\n2 3\n3 4\n")
    assert db.load(path).name == later.name
    for each in name, later.name:
        db.drop(each)


def test_naming_a_stored_graph_makes_the_name_the_users(db, write):
    path = write("1 2\n", "claimed.txt")
    db.load(path)
    db.load(path, name="claimed")
    path.write_text("1 3\n")
    assert db.load(path).name == "claimed_2"
    for name in "claimed", "claimed_2":
        db.drop(name)
