"""The rules of GML, GraphML and GEXF."""

import pytest
from document_helpers import load, refusal

from graphminer.readers.formats.documents import records
from graphminer.readers.io import source

AB = '<node id="a"/><node id="b"/>'
EDGE = '<edge source="a" target="b"/>'


def graphml(body, keys="", default="directed"):
    return f'<graphml>{keys}<graph edgedefault="{default}">{body}</graph></graphml>'


def gexf(edges, attributes="", graph=""):
    body = f"{attributes}<nodes>{AB}</nodes><edges>{edges}</edges>"
    return f"<gexf><graph {graph}>{body}</graph></gexf>"


def timed(*edges, graph=""):
    """Each edge is the rest of its opening tag, and what it holds."""
    tags = "".join(f'<edge source="a" target="b" {edge}</edge>' for edge in edges)
    return load(gexf(tags, graph=graph), "gexf")


def test_gml_as_people_write_it(monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", 7)
    monkeypatch.setattr(records, "_BATCH_EDGES", 1)
    got = load(
        'Creator "x [ y"\n# a "comment\ngraph\n[ edge [ source 01 target 2 value\n2.5 ]\n'
        'node [ id 1 label "R&D\n&eacute; #1" graphics [ id 9 label "no" ] ]\n'
        'node [ id 2 label Ray ] node [ label "alone" ] edge [ source 2 target 1 ] directed 1 ]',
        "gml",
    )
    assert got.nodes == ["R&D\né #1", "Ray", "alone"]
    assert got.edges == [("R&D\né #1", "Ray"), ("Ray", "R&D\né #1")]
    assert (got.weights, got.layout.undirected) == ([2.5, 1], False)
    assert "go by their labels" in got.remarks and "given the weight 1: 1 of 2" in got.remarks


@pytest.mark.parametrize("second", ['label "3"', 'label "x"'])
def test_labels_never_merge_nodes(second):
    got = load(f'graph [ node [ id 1 label "x" ] node [ id 2 {second} ] node [ id 3 ] ]', "gml")
    assert got.nodes == ["1", "2", "3"]
    assert "go by their ids, since 2 would share" in got.remarks


def test_names_replace_only_serial_ids():
    keys = '<key id="v" for="node" attr.name="name"/>'
    node = '<node id="{}"><data key="v">Ann</data></node>'
    assert load(graphml(node.format("n0"), keys), "graphml").nodes == ["Ann"]
    assert load(graphml(node.format("JFK"), keys), "graphml").nodes == ["JFK"]


def test_yed_labels_and_groups():
    node = '<node id="{}"><data key="d"><y:Shape><y:NodeLabel>{}\n</y:NodeLabel></y:Shape></data>'
    body = f"{node.format('n0', 'All')}<graph>{node.format('n0::n0', 'Ann')}</node></graph></node>"
    got = load(graphml(body + '<edge source="n0" target="n0::n0"/>'), "graphml")
    assert got.edges == [("All", "Ann")] and "flattened" in got.remarks


def test_defaults_and_chosen_attributes():
    keys = '<key id="w" attr.name="Weight"><default>4</default></key>'
    data = '<data key="w">2</data><data key="km">9</data><data key="value">far</data>'
    content = graphml(f'{EDGE}<edge source="b" target="a">{data}</edge>{AB}', keys)
    assert load(content, "graphml").weights == [4, 2]
    assert not load(content, "graphml").layout.warnings
    assert load(content, "graphml", weight="km").weights == [1, 9]
    assert load(content, "graphml", unweighted=True).weights is None
    assert load(content.replace("Weight", "size"), "graphml").weights is None
    assert "'km'" in refusal(content, "graphml", weight="miles")


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("gml", "graph [ edge [ source a target b ] edge [ source b target c directed 1 ] ]"),
        ("graphml", graphml(EDGE + '<edge source="b" target="c" directed="1"/>', "", "undirected")),
        ("gexf", gexf(EDGE + '<edge source="b" target="c" type="directed"/>')),
    ],
)
def test_mixed_graphs(kind, content):
    got = load(content, kind)
    assert got.edges == [("a", "b"), ("b", "a"), ("b", "c")]
    assert not got.layout.undirected and "mixed" in got.remarks


def test_gexf_attributes_and_times():
    declared = (
        '<attributes class="edge"><attribute id="0" title="km"><default>5</default></attribute>'
        "</attributes>"
    )
    content = gexf(
        '<edge source="a" target="b" weight="2" start="1970-01-02"/><edge source="b" target="a">'
        '<attvalues><attvalue for="0" value="7"/></attvalues>'
        '<spells><spell start="1970-01-03"/></spells></edge>',
        declared,
    )
    got = load(content, "gexf")
    assert (got.weights, got.times, got.layout.undirected) == ([2, 1], [86400, 172800], True)
    assert load(content, "gexf", weight="km").weights == [5, 7]


@pytest.mark.parametrize(
    ("edge", "time"),
    [
        ('timestamps="&lt;[10.0, 9, 12]&gt;">', 9),
        ('timestamps="[1970-01-03, 1970-01-02]">', 86400),
        ('intervals="&lt;[21.0, 124.0]; [4.0, 14.0]&gt;">', 4),
        ('><spells><spell start="10" end="11"/><spell start="9" end="9.5"/></spells>', 9),
        ('><spell timestamp="1970-01-01T01:00:00Z"/><spell start="1970-01-01T02:00:00+02:00"/>', 0),
    ],
)
def test_a_gexf_edge_has_its_earliest_time(edge, time):
    assert timed(edge).times == [time]


@pytest.mark.parametrize(
    "edge", ['end="7">', ">", 'intervals="[-Infinity, 7]">', '><spell start="8"/><spell end="7"/>']
)
def test_a_gexf_edge_with_no_start_was_always_there(edge):
    got = timed(edge, 'start="6">', 'start="5">')
    assert (got.times, got.layout.warnings) == ([5, 6, 5], [])
    assert "earliest time, 5: 1 of 3" in got.remarks
    assert timed(edge, 'start="6">', graph='start="2"').times == [2, 6]


def test_gexf_ends_are_no_times_but_bound_them():
    assert timed('end="3">', 'start="6">').times == [3, 6]
    assert timed('end="3">', 'end="6">').times is None


@pytest.mark.parametrize(
    ("zone", "hours"), [("Asia/Tokyo", 9), ("-03:30", -3.5), ("GMT+2", 2), ("UTC", 0), ("Mars", 0)]
)
def test_the_gexf_timezone(zone, hours):
    starts = "1970-01-02", "1970-01-02T01:00:00", "1970-01-02T00:00:00Z"
    got = timed(*(f'start="{start}">' for start in starts), graph=f'timezone="{zone}"')
    assert got.times == [(24 - hours) * 3600, (25 - hours) * 3600, 86400]
    assert ("is not known" in got.remarks) == (zone == "Mars")


def test_a_bad_gexf_time_is_not_hidden_by_a_good_one():
    got = timed('start="1">', 'timestamps="[2, soon]">')
    assert got.times is None and "soon" in got.remarks


def test_negative_weights_and_bad_lines():
    content = gexf('<edge source="a" target="b" weight="-1"/>\n' + EDGE)
    assert load(content, "gexf").weights is None
    assert "line 1" in refusal(content, "gexf", weight="weight")
    got = load(content.replace("-1", "x"), "gexf", skip_bad_lines=True)
    assert got.weights == [1] and "Skipped 1" in got.remarks


@pytest.mark.parametrize(
    ("declared", "codec"),
    [("shift_jis", "shift_jis"), ("utf-8", "utf-16"), ("utf-16", "utf-8"), ("utf-8", "utf-8-sig")],
)
def test_xml_encodings(declared, codec):
    text = f'\n<?xml version="1.0" encoding="{declared}"?>' + graphml('<node id="東京"/>')
    assert load(text.encode(codec), "graphml").nodes == ["東京"]


def test_no_entity_is_read(tmp_path):
    (dtd := tmp_path / "local.dtd").write_text('<!ENTITY e "inside">')
    external = f'<!DOCTYPE graphml SYSTEM "{dtd}">'
    assert load(external + graphml(AB), "graphml").nodes == ["a", "b"]
    assert "'&e;'" in refusal(external + graphml('<node id="a&e;"/>'), "graphml")
    for entity in (f'SYSTEM "{dtd}"', '"&f;&f;"'):
        content = f"<!DOCTYPE graphml [<!ENTITY e {entity}>]>" + graphml("<desc>&e;</desc>")
        assert "expands no entities" in refusal(content, "graphml")


REFUSALS = [
    ("gml", "graph [\nnode [ id 1 ]", "cut off"),
    ("gml", 'graph [\nnode [ id 1 label "a ] ]', "line 2"),
    ("gml", "graph [ node [ id 1 node [ id 2 ] ] ]", "brackets"),
    ("gml", "graph [ node [ id 1 ] ] node [ id 2 ]", "brackets"),
    ("gml", "graph [ edge [ source 1 ] ]", "target is missing"),
    ("gml", "graph [ edge [ source 1 target 2 source 3 target 4 ] ]", "twice"),
    ("gml", 'graph [ node [ id 1 label "a" ] node [ id 1 label "b" ] ]', "different nodes"),
    ("gml", "graph [ " + "a [ " * 1000, "200 levels"),
    ("gml", f'graph [ node [ id 1 label "{"x" * 10_001}" ] ]', "10,000 bytes"),
    ("gml", "graph [\nedge [ source 1 target 2 weight NAN ] ]", "line 2"),
    ("graphml", graphml("<a>" * 1000), "200 levels"),
    ("graphml", graphml("<hyperedge/>"), "hyperedges"),
    ("graphml", graphml(AB)[:-9], "cut off"),
    ("graphml", graphml('<node id="R&D"/>'), "&amp;"),
    ("graphml", graphml(""), "empty graph"),
    ("gexf", '<gexf><graph a="' + "x" * (9 << 20), "tag or comment is longer"),
    ("gexf", gexf('<edge source="a" target="b" type="up"/>'), "'up'"),
]


@pytest.mark.parametrize(("kind", "content", "words"), REFUSALS, ids=[r[2] for r in REFUSALS])
def test_refusals(kind, content, words):
    assert words in refusal(content, kind)
