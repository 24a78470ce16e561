import numpy as np
import pytest

from support.scenarios import box, scenario
from uav_coverage import simulate
from uav_coverage.fleet.lifecycle import Phase
from uav_coverage.report.metrics import Metrics
from uav_coverage.report.thinning import Thinned
from uav_coverage.sim.fleet import Frame

SITE = scenario(fence={"polygon": box(0, 0, 100, 100)}, no_fly=[{"polygon": box(60, 0, 80, 20)}])
STILL = (20, 20, 20, 0)


def measured(*path, phases=()):
    """One drone follows the path, a point a second, and the other stands still."""
    metrics = Metrics(SITE.mission, True, 0.0)
    for time, pose in enumerate(path):
        metrics.add(Frame(time, np.arange(2), np.array([pose, STILL], dtype=float)), phases)
    return metrics


@pytest.mark.parametrize(
    ("path", "limit", "worst"),
    [
        ([(27, 20, 20, 0), (24, 20, 20, 0), (23, 20, 20, 0)], "separation", 3),
        ([(50, 50, 20, 0), (56, 58, 20, 0)], "speed", 10),
        ([(50, 50, 20, 0), (50, 50, 24, 0)], "climb", 4),
        ([(50, 50, 20, 0), (50, 50, 18, 0)], "descent", 2),
        ([(50, 50, 20, 0), (50, 50, 20, -1)], "yaw_rate", 1),
        ([(50, 50, 10.5, 0), (50, 50, 9.5, 0)], "altitude", 9.5),
        ([(99, 50, 20, 0), (102, 50, 20, 0)], "fence", 2),
        ([(70, 22, 20, 0), (70, 17, 20, 0)], "no_fly", 3),
    ],
)
def test_each_broken_limit_is_one_violation(path, limit, worst):
    (violation,) = measured(*path).violations
    assert (violation.limit, violation.start, violation.end) == (limit, 1, len(path) - 1)
    assert violation.worst == pytest.approx(worst)


def test_take_off_and_landing_may_leave_the_band():
    assert not measured((50, 50, 8, 0), (50, 50, 9, 0), (50, 50, 11, 0)).violations
    assert not measured((50, 50, 10, 0), (50, 50, 9, 0), phases=[Phase.LANDING] * 2).violations


def test_distance_speed_and_closest_approach():
    metrics = measured((32, 20, 20, 0), (29, 24, 20, 0), (26, 20, 20, 0), (26, 20, 22, 0))
    assert metrics.distances.tolist() == [12, 0]
    assert (metrics.highest["speed"], metrics.closest_approach) == (5, 6)


def test_a_flight_has_settled_only_once_it_stands_still():
    lone = scenario((100, 100, 0, 0))
    assert simulate(lone, 5).summary["time_to_settle"] is None
    # It cannot reach its best height, 30 m, sooner than its climb rate allows.
    assert 9 < simulate(lone, 60).summary["time_to_settle"] < 30


def test_thinning_is_even_and_keeps_both_ends():
    thinned = Thinned(8)
    for item in range(100):
        thinned.add(item)
    assert thinned.items() == [0, 16, 32, 48, 64, 80, 96, 99]
