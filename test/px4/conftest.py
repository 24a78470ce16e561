import pytest

from support.rig import Rig


@pytest.fixture
def rig():
    rigs = []
    yield lambda **options: rigs.append(Rig(**options)) or rigs[-1]
    for each in rigs:
        each.link.close()
        each.px4.socket.close()
