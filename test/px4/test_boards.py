"""Which firmware, boards and parameters may fly, and what `check` says of them."""

import pytest
from pymavlink.dialects.v20 import common as mavlink

from support import autopilot as px4
from uav_coverage.fleet.lifecycle import Order
from uav_coverage.px4.checklist import Verdict


@pytest.mark.parametrize(
    ("board", "why"),
    [(px4.PIXHAWK, "real hardware"), (px4.NAVIO2, "real hardware"), (None, "has not said")],
)
def test_a_simulation_changes_and_starts_nothing_but_sitl(rig, board, why):
    drone = rig(simulated=True, board=board, parameters=px4.FACTORY)
    drone.run(12)
    assert not drone.px4.writes
    assert why in drone.agent.obey(Order.START, drone.now)[1]


def test_on_hardware_a_wrong_failsafe_forbids_the_start_and_nothing_is_changed(rig):
    drone = rig(parameters=px4.FACTORY)
    drone.run(12)
    accepted, why = drone.agent.obey(Order.START, drone.now)
    assert not accepted
    assert "COM_OBL_RC_ACT is 0; it must be 5 (Hold)" in why
    assert not drone.px4.writes
    # NAV_DLL_ACT is set, so passing for a ground station would hide the loss of the real one.
    assert {kind for _, kind in drone.px4.heartbeat_types} == {mavlink.MAV_TYPE_ONBOARD_CONTROLLER}
    drone.px4.parameters.update(px4.SET_UP)
    drone.run(6)
    drone.take_off()


def test_in_simulation_the_failsafes_are_set_and_read_back(rig):
    drone = rig(simulated=True, parameters=px4.FACTORY)
    drone.take_off()
    assert drone.px4.parameters == px4.SET_UP
    assert drone.px4.heartbeat_types[-1] == (True, mavlink.MAV_TYPE_ONBOARD_CONTROLLER)


@pytest.mark.parametrize(
    ("version", "verdict"),
    [((1, 13, 3), Verdict.FAIL), ((1, 14, 0), Verdict.OK), ((0, 0, 0), Verdict.WARN)],
)
def test_old_firmware_is_refused_and_a_build_with_no_number_only_warns(rig, version, verdict):
    drone = rig(version=version, board=px4.NAVIO2)
    drone.run(4)
    assert drone.agent.obey(Order.START, drone.now)[0] == (verdict is not Verdict.FAIL)
    assert drone.check()["firmware"].verdict is verdict


@pytest.mark.parametrize(
    ("name", "value", "verdict"),
    [
        ("COM_RC_OVERRIDE", 2, Verdict.FAIL),
        ("COM_FLTT_LOW_ACT", 3, Verdict.WARN),
        ("COM_RCL_EXCEPT", 5, Verdict.WARN),
    ],
)
def test_a_wrong_parameter_is_named(rig, name, value, verdict):
    drone = rig(parameters=px4.SET_UP | {name: value})
    drone.run(4)
    found = drone.check()["failsafes"]
    assert (found.verdict, found.text.partition(";")[0]) == (verdict, f"{name} is {value}")


def test_px4_never_misses_its_mission_computer(rig):
    drone = rig()
    drone.run(12)
    assert (False, mavlink.MAV_TYPE_GCS) in drone.px4.heartbeat_types
    assert not drone.px4.missed_computer


def test_a_slow_simulation_on_the_wall_clock_is_named_as_the_cause(rig):
    drone = rig(simulated=True)
    for tick in range(1, 400):
        if tick % 5 == 0:
            drone.px4.tick(tick / 100)
        drone.now = tick / 20
        drone.bridge.tick(drone.now)
        assert tick < 100 or drone.reason.startswith("the simulation runs at 0.2 of real time")


@pytest.mark.parametrize("board", [px4.PIXHAWK, px4.SITL])
def test_relief_needs_a_charge_and_warns_if_hardware_is_unattended(rig, board):
    drone = rig(board=board, keys={"relief": {"aloft": 1, "unattended": True}})
    drone.px4.battery = -1
    drone.run(4)
    found = drone.check()
    assert found["battery"].verdict is Verdict.FAIL
    assert ("relief" in found) == (board is px4.PIXHAWK)
