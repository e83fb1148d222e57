import pytest

from graphminer.iterate import space_for
from graphminer.store.tuning import Plan


@pytest.mark.parametrize("clause", ["WHERE id > 1", "JOIN other USING (id)", "ORDER BY id DESC"])
def test_a_step_that_would_lose_the_order_of_the_nodes_is_refused(load, statements, clause):
    sql = statements(
        f"-- name: step\nSELECT id, 1 AS value FROM {{{{ vectors }}}} AS v {clause};\n"
    )
    with pytest.raises(ValueError, match="only compute columns"):
        space_for(load("a b")._loaded.tables, Plan("none")).step(sql.step())
