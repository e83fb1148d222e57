"""Published figures of public graphs."""

import pytest

# Nodes, edges, components, triangles, innermost core, largest 5-core, λ₁, effective diameter.
FIGURES = {
    "snap/email-Enron.txt.gz": (36692, 183831, 1065, 727044, 43, 11538, 118.4177, 4.80),
    "snap/CollegeMsg.txt.gz": (1899, 20296, 4, 14319, 20, 1011, 48.1431, 3.65),
    "konect/out.foodweb-baydry": (128, 2137, 1, 8715, 24, 127, 40.0928, 1.90),
    "konect/out.opsahl-powergrid": (4941, 6594, 1, 651, 5, 12, 7.4831, 26.87),
}


STRONG_COMPONENTS = {
    "konect/out.advogato": 3365,
    "konect/out.foodweb-baydry": 26,
    "snap/CollegeMsg.txt.gz": 601,
    "snap/email-Eu-core.txt.gz": 203,
    "snap/p2p-Gnutella31.txt": 48438,
    "snap/soc-sign-bitcoinalpha.csv.gz": 540,
    "snap/wiki-Vote.txt": 5816,
}


@pytest.mark.parametrize("path", STRONG_COMPONENTS)
@pytest.mark.slow
def test_strong_components(db, graphs, path):
    result = db.load(graphs / path).components(strong=True)
    assert result.summary["count"] == STRONG_COMPONENTS[path]


@pytest.mark.parametrize("path", FIGURES)
@pytest.mark.slow
def test_figures(db, graphs, path):
    summary = db.load(graphs / path).analyze().summary
    found = summary["analyses"]
    *counts, top_eigenvalue, diameter = FIGURES[path]
    assert [
        summary["graph"]["nodes"],
        summary["graph"]["edges"],
        found["components"]["count"],
        found["triangles"]["count"],
        found["kcore"]["max_core"],
        found["kcore"]["sizes"][0],
    ] == counts
    assert found["eigen"]["values"][0] == pytest.approx(top_eigenvalue, abs=1e-4)
    assert found["radius"]["effective_diameter"] == pytest.approx(diameter, rel=0.08)
    assert all(each.get("converged", True) for each in found.values())


# By igraph's Leiden, run until it gains no more.
MODULARITIES = {
    "snap/email-Eu-core.txt.gz": 0.417,
    "snap/ca-GrQc.txt": 0.868,
    "konect/out.foodweb-baydry": 0.329,
}


@pytest.mark.parametrize("path", MODULARITIES)
@pytest.mark.slow
def test_modularity(db, graphs, path):
    assert db.load(graphs / path).communities().summary["modularity"] >= 0.97 * MODULARITIES[path]


@pytest.mark.slow
def test_enrons_largest_hub_is_a_near_star_and_few_nodes_are_flagged(db, graphs):
    report = db.load(graphs / "snap/email-Enron.txt.gz").analyze(only=["degree", "anomalies"])
    assert [each.nodes for each in report.findings if each.kind == "near-star"] == [[5038]]
    assert len({row.node for row in report["anomalies"].rows("flags")}) <= 36692 / 100
