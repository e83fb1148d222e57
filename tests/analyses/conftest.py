from contextlib import ExitStack
from functools import cache

import pytest
from support.samples import SEEDS, sample

import graphminer


def _case(seed, partitioned):
    """Each seed runs both whole and partitioned. `make test` takes one of the two."""
    is_quick = partitioned == (2 * seed >= len(SEEDS))
    marks = [pytest.mark.partitioned] * partitioned + [pytest.mark.slow] * (not is_quick)
    return pytest.param(seed, marks=marks, id=f"{seed}-partitioned" if partitioned else str(seed))


@pytest.fixture(params=[_case(seed, each) for each in (False, True) for seed in SEEDS])
def case(request):
    return sample(request.param)


@pytest.fixture(scope="session")
def session(db, _listener):
    """Gives one lasting session for each plan and number of workers."""
    with ExitStack() as stack:
        yield cache(
            lambda plan, workers=None: stack.enter_context(
                graphminer.connect(plan=plan, workers=workers, listener=_listener)
            )
        )


@pytest.fixture(params=["auto", "join"])
def planned(request, db, session, on_postgres):
    """A session on each plan of the product."""
    if request.param == "auto":
        return db
    if not on_postgres:
        pytest.skip("this engine has one plan")
    return session("join")


@pytest.fixture
def load(load, db, session, request, monkeypatch, on_postgres):
    if not (on_postgres and request.node.get_closest_marker("partitioned")):
        return load
    monkeypatch.setattr("graphminer.store.parts.LEAST_TO_SHARE", 0)

    def load_partitioned(edges, *, into=db, **keywords):
        return load(edges, into=session(into._settings.plan, workers=3), **keywords)

    return load_partitioned
