"""A wrong `origin.altitude` would move the whole band, so it forbids the start."""

import pytest

from support.rig import HOME
from uav_coverage.fleet.lifecycle import Order
from uav_coverage.fleet.peers import Beacon, Signal
from uav_coverage.geometry.types import Pose
from uav_coverage.px4.checklist import Verdict


@pytest.mark.parametrize(("error", "side"), [(8, "above"), (-8, "below")])
def test_a_wrong_altitude_fails_the_check_and_the_start(rig, error, side):
    drone = rig(ground=HOME[2] - error)
    drone.run(4)
    why = f"the lowest pad is 8 m {side} origin.altitude, which should be about 40"
    assert drone.agent.obey(Order.START, drone.now) == (False, why)
    found = drone.check()["pad height"]
    assert (found.verdict, found.text) == (Verdict.FAIL, f"{error:+.1f} m over the plane: {why}")


@pytest.mark.parametrize(
    ("own", "signal", "other", "verdict"),
    [
        (12, Signal.GROUNDED, 1, Verdict.OK),
        (12, Signal.GROUNDED, 7, Verdict.FAIL),
        (0, Signal.GROUNDED, -7, Verdict.FAIL),
        (12, Signal.MANUAL, 1, Verdict.FAIL),
        (12, Signal.COVERING, 30, Verdict.OK),
    ],
)
def test_the_lowest_pad_decides(rig, own, signal, other, verdict):
    drone = rig(ground=HOME[2] - own)
    drone.run(4)
    drone.bridge.pads.hear(Beacon("uav2", signal, Pose(20, 0, other, 0)), drone.now)
    found = drone.check()["pad height"]
    assert (found.verdict, found.text.split()[0]) == (verdict, f"{own:+.1f}")


def test_a_drone_that_was_switched_off_no_longer_counts(rig):
    drone = rig(ground=HOME[2])
    drone.bridge.pads.hear(Beacon("uav2", Signal.GROUNDED, Pose(20, 0, -30, 0)), drone.now)
    drone.run(10)
    drone.take_off()
