"""A column that is too long for one array is packed into several."""


def test_values_are_found_across_arrays(own, write, statements):
    graph = own.load(write("".join(f"{n} {n + 10}\n" for n in range(10, 20))))._loaded.tables
    sql = statements("""
        {% from "macros/packed" import packed %}
        -- name: labels
        SELECT id, {{ packed(nodes, 'node', 'asked.id', 20, most=6) }} FROM {{ nodes }} AS asked;
    """)
    assert sorted(graph.rows(sql.labels(nodes=graph.nodes))) == list(enumerate(range(10, 30), 1))
