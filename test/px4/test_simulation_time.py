import pytest

from support.autopilot import Autopilot, free_port
from uav_coverage.px4.simulation_time import SimulationTime


def test_the_time_comes_from_whichever_instance_lives_and_never_goes_back():
    second = Autopilot(free_port(), (47, 8, 0), system=2)
    clock = SimulationTime(2, second.socket.getsockname()[1] - 1)
    with second.socket:
        for tick in (*range(1, 41), 7):
            clock.advance()
            second.tick(tick / 20)
    assert not clock.advance()
    assert clock.time == pytest.approx(2)
    clock.close()
