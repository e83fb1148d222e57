"""A column that is too long for one array is packed into several."""

from graphminer.core import templates
from graphminer.core.queries import Query


def test_values_are_found_across_arrays(own, write, monkeypatch):
    forms = own.load(write("".join(f"{n} {n + 10}\n" for n in range(10, 20))))._loaded.forms
    template = templates._environment("postgres").from_string(
        """{% from "macros/packed" import packed %}
        SELECT id, {{ packed(nodes, 'node', 'asked.id', 20, most=6) }} FROM {{ nodes }} AS asked"""
    )
    with monkeypatch.context() as patch:
        patch.setattr(
            templates._Rendering, "text", lambda _, query: template.render(query.arguments)
        )
        found = forms.engine.rows(Query("", "inline", nodes=forms.nodes))
    assert sorted(found) == list(enumerate(range(10, 30), 1))
