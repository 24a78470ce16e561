"""The bridge in flight: starts, orders and faults."""

import math

import numpy as np
import pytest

from support import autopilot as px4
from support.autopilot import Autopilot
from support.rig import ARM, HOME, SET_MODE
from uav_coverage.fleet.lifecycle import Order, Phase
from uav_coverage.geometry.types import Command
from uav_coverage.px4.machine import STREAMING, TABLE, Event, State


def test_every_state_can_be_reached_and_every_streaming_state_yields():
    assert {target for row in TABLE.values() for target in row.values()} == set(State) == set(TABLE)
    for state in STREAMING:
        assert TABLE[state][Event.TAKEN_OVER] is TABLE[state][Event.LINK_LOST] is State.RELEASED
    assert set(TABLE[State.RELEASED]) == {Event.START, Event.REBOOTED}


def test_a_whole_flight(rig):
    drone = rig()
    drone.run(15)
    assert not drone.px4.setpoints
    assert not drone.px4.asked(ARM)
    path = drone.order(Order.START, 45)
    assert math.dist(path[-1, :2], (60, 90)) < 3
    assert np.linalg.norm(np.diff(path[:, :2], axis=0), axis=1).max() * 20 <= 8
    drone.order(Order.LAND, 35)
    assert [state.value for state in drone.states] == [
        *("checks", "ready", "priming", "offboard", "arming", "takeoff"),
        *("mission", "land", "disarm", "checks", "ready"),
    ]
    assert (drone.px4.armed, drone.px4.ned[2], drone.agent.phase) == (False, 0, Phase.LANDED)
    drone.take_off()


def test_a_refusal_to_arm_is_retried_a_few_times_and_shown_in_px4s_words(rig):
    drone = rig()
    drone.px4.refusal = "Preflight Fail: Strong magnetic interference on compass 0 and 1"
    drone.run(3)
    drone.order(Order.START, 20)
    assert len(drone.px4.asked(ARM)) == 5
    assert drone.px4.refusal in drone.agent.problems(drone.now)[0]
    drone.assert_latched(drone.px4.refusal)
    drone.px4.refusal = None
    drone.run(10)
    assert not drone.px4.armed
    drone.take_off()


def test_it_flies_again_after_each_landing_but_only_on_a_new_start(rig):
    drone = rig()
    for order in (Order.LAND, Order.HOME, Order.LAND):
        drone.take_off(8).order(order, 60)
        assert (drone.px4.armed, drone.px4.mode) == (False, px4.HOLD)
    assert sum(command.param1 for command in drone.px4.asked(ARM)) == 3


def test_offboard_is_left_alone_while_someone_else_streams_setpoints(rig):
    drone = rig()
    drone.run(5)
    drone.px4.mode = px4.OFFBOARD
    for _ in range(30):
        drone.link.setpoint(Command())
        drone.run(0.1)
    assert not drone.px4.asked(SET_MODE)


def test_an_accepted_command_is_no_proof_of_the_mode(rig):
    drone = rig()
    drone.px4.obeys_modes = False
    drone.run(3)
    drone.order(Order.START, 10)
    assert (len(drone.px4.asked(SET_MODE)), len(drone.px4.asked(ARM))) == (5, 0)
    drone.assert_latched("did not enter Offboard")


def test_a_hold_during_the_start_calls_it_off(rig):
    drone = rig()
    drone.run(3)
    drone.order(Order.START, 0.5)
    drone.order(Order.HOLD, 5)
    assert (drone.bridge.state, drone.agent.phase) == (State.READY, Phase.LANDED)
    assert not any(command.param1 for command in drone.px4.asked(ARM))


@pytest.mark.parametrize("after", [1.2, 1.3, 1.4, 1.5, 1.6])
def test_a_hold_as_it_lifts_off_leaves_it_either_holding_or_disarmed(rig, after):
    drone = rig()
    drone.run(3)
    drone.order(Order.START, after)
    drone.order(Order.HOLD, 12)
    assert drone.agent.phase is (Phase.HOLDING if drone.px4.armed else Phase.LANDED)
    assert drone.bridge.state is (State.MISSION if drone.px4.armed else State.READY)


def test_a_start_that_the_bridge_calls_off_is_made_known(rig):
    drone = rig()
    drone.px4.refusal = "not yet"
    drone.run(3)
    drone.order(Order.START, 2)
    drone.agent_alive = False
    drone.run(6)
    drone.agent_alive, drone.px4.refusal = True, None
    assert drone.agent.phase is Phase.MANUAL
    assert "called off" in drone.reason


def test_the_hand_over_to_land_does_not_throw_it_upwards(rig):
    depths = rig().take_off(8).order(Order.LAND, 30)[:, 2]
    assert np.diff(depths[depths > -4]).min() >= 0


def test_a_hold_during_the_touchdown_is_refused_and_not_just_ignored(rig):
    drone = rig().take_off(8)
    drone.order(Order.LAND, 0.1)
    while drone.bridge.state is State.MISSION:
        drone.run(0.1)
    accepted, why = drone.agent.obey(Order.HOLD, drone.now)
    assert not accepted
    assert "touching down" in why


def test_a_silent_agent_leaves_the_vehicle_holding_against_drift(rig):
    drone = rig().take_off()
    drone.agent_alive = False
    drone.run(7)
    path = drone.run(50)
    assert (drone.bridge.state, drone.px4.mode) == (State.HOLD, px4.OFFBOARD)
    assert np.linalg.norm(path - path[0], axis=1).max() < 0.3
    drone.agent_alive = True
    drone.run(1)
    assert drone.bridge.state is State.MISSION


@pytest.mark.parametrize("mode", [px4.POSITION, px4.HOLD, px4.LAND])
def test_a_take_over_is_latched_until_the_operator_starts_again(rig, mode):
    drone = rig().take_off()
    drone.px4.mode = mode
    drone.run(0.4)
    drone.assert_latched("the pilot or a ground station switched to")
    drone.order(Order.START, 3)
    assert (drone.bridge.state, drone.px4.mode) == (State.MISSION, px4.OFFBOARD)


@pytest.mark.parametrize(
    ("broken", "why"), [("link", "link to PX4 was lost"), ("bridge", "stalled")]
)
def test_after_a_break_px4_is_not_allowed_back_into_offboard(rig, broken, why):
    drone = rig().take_off()
    drone.px4.connected, drone.bridge_alive = broken != "link", broken != "bridge"
    drone.run(1.3)
    drone.px4.connected = drone.bridge_alive = True
    drone.run(0.3)
    assert drone.px4.mode == px4.HOLD
    drone.assert_latched(why)


@pytest.mark.parametrize("in_the_air", [True, False])
def test_a_restarted_bridge_does_not_obey_the_old_start(rig, in_the_air):
    drone = rig().take_off()
    drone.link.close()
    drone.bridge_alive = False
    drone.run(2)
    if not in_the_air:
        drone.px4.ned[:], drone.px4.armed = 0, False
    drone.new_bridge()
    drone.bridge_alive = True
    drone.run(1)
    drone.assert_latched("not by this bridge" if in_the_air else "restarted")


def test_a_bridge_that_is_stopped_leaves_the_vehicle_in_hold(rig):
    drone = rig().take_off()
    drone.stop_bridge()
    assert (drone.px4.mode, drone.px4.failsafe) == (px4.HOLD, False)


def test_without_a_fix_it_stops_and_then_yields_to_the_failsafe(rig):
    drone = rig().take_off()
    drone.px4.fix = False
    drone.run(1)
    last = drone.px4.setpoints[-1]
    assert (drone.bridge.pose, last.vx, last.vy, last.vz) == (None, 0, 0, 0)
    assert "no position fix" in drone.reason
    drone.run(5.5)
    drone.px4.fix = True
    drone.assert_latched("a PX4 failsafe switched to Altitude")


@pytest.mark.parametrize("jump", [0.8, 11])
def test_an_estimator_reset_does_not_move_a_holding_vehicle(rig, jump):
    drone = rig().take_off()
    before = drone.order(Order.HOLD, 12)[-1]
    reported = drone.bridge.pose
    drone.px4.jump[1], drone.px4.resets = jump, 1
    path = drone.run(10)
    assert np.linalg.norm(path - before, axis=1).max() < 0.3
    assert drone.bridge.pose.x - reported.x == pytest.approx(jump, abs=0.3)


def test_a_reboot_with_a_new_battery_clears_a_take_over_and_arms_nothing(rig):
    drone = rig().take_off()
    drone.px4.battery, drone.px4.mode = 20, px4.LAND
    drone.run(30)
    state = drone.bridge.vehicle_state(drone.now)
    assert (state.taken_over, state.low_battery, state.charge) == (True, True, 0.2)
    drone.px4.battery, drone.px4.booted, asked = 100, drone.now, len(drone.px4.asked(ARM))
    drone.run(6)
    state = drone.bridge.vehicle_state(drone.now)
    assert (state.ready, state.taken_over, state.low_battery) == (True, False, False)
    assert len(drone.px4.asked(ARM)) == asked
    drone.take_off()


def test_a_reboot_is_noticed_even_if_a_position_comes_before_the_heartbeat(rig):
    drone = rig().take_off()
    drone.px4.mode = px4.LAND
    drone.run(2)
    assert drone.bridge.vehicle_state(drone.now).taken_over
    drone.px4.booted = drone.now  # while the last heartbeat still says that it is armed
    drone.run(1)
    assert drone.bridge.vehicle_state(drone.now).taken_over
    drone.run(30)
    assert not drone.px4.armed
    assert not drone.bridge.vehicle_state(drone.now).taken_over


def test_a_low_battery_brings_it_home(rig):
    drone = rig().take_off(25)
    drone.px4.battery = 24
    drone.run(1)
    drone.px4.battery = 27
    assert math.hypot(*drone.run(70)[-1]) < 1
    assert not drone.px4.armed
    assert drone.agent.obey(Order.START, drone.now) == (False, "the battery is low")


@pytest.mark.parametrize("ground", [HOME[2] - 4.5, HOME[2] + 4.5])
def test_a_pad_off_the_ground_plane(rig, ground):
    drone = rig(ground=ground).take_off(40)
    assert drone.bridge.pose.z == pytest.approx(HOME[2] - drone.px4.ned[2] - ground, abs=0.05)
    assert drone.bridge.pose.z >= 10
    path = drone.order(Order.LAND, 45)
    assert not drone.px4.armed
    assert np.diff(path[path[:, 2] > -1, 2]).max() * 20 < 0.8


def test_another_system_is_neither_heard_nor_answered(rig):
    drone = rig(system=2)
    drone.run(5)
    assert (drone.bridge.pose, drone.px4.heartbeat_types) == (None, [])
    assert drone.reason == "no link to PX4 system 1 (heard only system 2)"


def test_a_stranger_on_the_port_cannot_steal_the_link(rig):
    drone = rig().take_off()
    stranger = Autopilot(drone.port, (10, 10, 0), system=7)
    for _ in range(40):
        stranger.tick(drone.now)
        stranger.write(b"\xfd\xff" + bytes(20))
        drone.run(0.1)
    stranger.socket.close()
    assert drone.bridge.state is State.MISSION
    assert not stranger.heartbeat_types


def test_a_mere_warning_is_no_take_over_but_the_kill_switch_is(rig):
    drone = rig(version=(1, 14, 3)).take_off()
    drone.px4.warning = True
    drone.run(3)
    assert drone.bridge.state is State.MISSION
    drone.px4.killed = True
    drone.run(0.4)
    assert (drone.bridge.state, drone.agent.phase) == (State.RELEASED, Phase.MANUAL)


def test_it_flies_on_with_only_the_second_receiver(rig):
    drone = rig().take_off()
    drone.px4.fix, drone.px4.second_fix = False, True
    assert math.dist(drone.run(35)[-1, :2], (60, 90)) < 3


def test_it_lands_without_a_fix(rig):
    drone = rig().take_off(8)
    drone.px4.fix = False
    drone.run(1)
    drone.order(Order.LAND, 35)
    assert (drone.px4.armed, drone.px4.ned[2], drone.agent.phase) == (False, 0, Phase.LANDED)


def test_a_moment_without_a_fix_leaves_the_landing_to_the_agent(rig):
    drone = rig().take_off()
    drone.order(Order.LAND, 1)
    for fix in (False, True):
        drone.px4.fix = fix
        drone.run(0.5)
    assert (drone.bridge.state, drone.px4.mode) == (State.MISSION, px4.OFFBOARD)


def test_the_true_yaw_rate_stays_within_its_limit(rig):
    drone = rig().take_off()
    drone.agent_alive, before = False, drone.px4.heading
    for _ in range(20):
        drone.bridge.hear_command(Command(yaw_rate=0.8), drone.now)
        drone.run(0.1)
    assert 0.5 < abs(drone.px4.heading - before) / 2 < 0.8 - 0.1  # less what tilting adds
