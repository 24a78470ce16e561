"""The bridge never sends a command over a pilot, wherever PX4's 1 Hz heartbeat happens to fall."""

import pytest

from support import autopilot as px4
from support.rig import ARM, SET_MODE
from uav_coverage.fleet.lifecycle import Order
from uav_coverage.px4.bridge import FLARE_HEIGHT

DELAYS = [0.0, 0.25, 0.5, 0.75]


def descend_to(drone, height):
    drone.order(Order.LAND, 0.1)
    while -drone.px4.ned[2] > height:
        drone.run(0.1)


@pytest.mark.parametrize("delay", DELAYS)
def test_land_is_not_sent_over_a_take_over_just_above_the_flare(rig, delay):
    drone = rig()
    drone.run(delay)
    descend_to(drone.take_off(7), FLARE_HEIGHT + 0.3)
    drone.px4.mode, drone.px4.ned[2] = px4.POSITION, 0.1 - FLARE_HEIGHT
    drone.run(2)
    assert drone.px4.mode == px4.POSITION
    drone.assert_latched("the pilot or a ground station switched to Position")


@pytest.mark.parametrize("delay", DELAYS)
def test_a_bridge_that_is_stopped_does_not_send_hold_over_a_take_over(rig, delay):
    drone = rig().take_off(5 + delay)
    drone.px4.mode = px4.POSITION
    drone.stop_bridge()
    assert drone.px4.mode == px4.POSITION


def test_a_bridge_that_is_stopped_and_gets_no_answer_only_commands_zero(rig):
    drone = rig().take_off()
    before = len(drone.px4.asked(SET_MODE))
    drone.bridge.close()
    drone.px4.tick(drone.now + 0.05)
    last = drone.px4.setpoints[-1]
    assert (len(drone.px4.asked(SET_MODE)), last.vx, last.vy, last.vz) == (before, 0, 0, 0)


@pytest.mark.parametrize("delay", DELAYS)
def test_offboard_is_not_asked_for_again_when_the_pilot_takes_it_straight_back(rig, delay):
    drone = rig().take_off(5 + delay)
    drone.px4.mode = px4.POSITION
    drone.run(2)
    drone.order(Order.START, 0.1)
    while drone.px4.mode != px4.OFFBOARD:
        drone.run(0.1)
    drone.run(0.1)
    drone.px4.mode = px4.POSITION
    drone.run(0.4)
    drone.assert_latched("switched to Position")


def test_a_pilot_who_takes_over_at_touchdown_is_not_disarmed(rig):
    drone = rig().take_off(7)
    descend_to(drone, 0.1)
    drone.px4.mode, drone.px4.ned[2] = px4.POSITION, 0
    drone.run(4)
    assert drone.px4.armed
    assert all(command.param1 for command in drone.px4.asked(ARM))
