import pytest


@pytest.fixture
def graph(tmp_path):
    from support.graph import Graph

    with Graph(tmp_path) as graph:
        yield graph
