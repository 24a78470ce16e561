"""A mission's life, and what an agent does when things go wrong."""

import math

import numpy as np
import pytest

from support.scenarios import scenario
from uav_coverage.agent.agent import Agent, step
from uav_coverage.fleet.lifecycle import Order, Phase, VehicleState
from uav_coverage.fleet.peers import Beacon, Signal
from uav_coverage.flight.traffic import coasting_distance
from uav_coverage.geometry.types import Command, Pose
from uav_coverage.sim.fleet import Fleet

PEAK = {"gaussians": [{"center": [150, 150], "sigma": 5, "weight": 300}]}


def fly(fleet, seconds, order=None):
    if order:
        assert all(agent.obey(order, fleet.time)[0] for agent in fleet.agents.values())
    return np.array([frame.poses for frame in fleet.frames(seconds)])


def phases(fleet):
    return {agent.phase for agent in fleet.agents.values()}


@pytest.mark.parametrize("noise", [0, 0.3])
def test_a_mission_from_take_off_to_landing(noise):
    site = scenario(
        (20, 20, 0, 0),
        (30, 20, 0, 0),
        density=PEAK,
        simulation={"lag": 0.65, "position_noise": noise},
    )
    fleet = Fleet(site.mission, site.simulation)
    start = fly(fleet, 12)
    low = start[..., 2] < 9
    assert np.abs(start[..., :2] - start[0, :, :2])[low].max() < 0.1
    assert phases(fleet) == {Phase.COVERING}

    held = fly(fleet, 12, Order.HOLD)
    assert np.abs(held[-1] - held[-40]).max() < 0.05
    assert np.hypot(*(fly(fleet, 50, Order.START)[-1, :, :2] - 150).T).min() < 15

    landing = fly(fleet, 45, Order.LAND)
    assert phases(fleet) == {Phase.LANDED}
    assert (landing[-1, :, 2] == 0).all()
    assert np.abs(landing[-1, :, :2] - landing[30, :, :2]).max() < 1

    assert fly(fleet, 15, Order.START)[-1, :, 2].min() > 10
    assert fly(fleet, 90, Order.HOME)[-1, :, :3] == pytest.approx(start[0, :, :3], abs=1)


def flying(site, name="uav1", state=None):
    agent = Agent(site.mission, name, 0.1)
    agent.locate(site.mission.drones[agent.index].pose, 0.0)
    if state:
        agent.hear_vehicle(state, 0.0)
    assert agent.obey(Order.START, 0.0)[0]
    return agent


def test_an_agent_with_a_stale_pose_commands_zero_and_falls_silent():
    agent = flying(scenario((50, 50, 0, 0)))
    assert step([agent], 0.1)[0].vz > 0
    assert step([agent], 0.7) == [Command()]
    assert agent.announce(5.0) == []
    assert "no fresh pose" in agent.problems(0.7)[0]
    assert agent.obey(Order.START, 0.7) == (False, "no fresh pose of its own")


def test_a_silent_drone_is_kept_clear_for_the_stated_time_and_then_replaced():
    site = scenario(
        (149, 148, 10, 0),
        (60, 60, 10, 0),
        (60, 150, 10, 0),
        density=PEAK,
        limits={"keep_clear": 50},
        simulation={"lag": 0.65, "events": [{"time": 40, "fail": "uav1"}]},
    )
    fleet = Fleet(site.mission, site.simulation)
    last = fly(fleet, 39.9)[-1, 0, :2]
    assert math.dist(last, (150, 150)) < 5
    fleet.advance()
    waiting = np.linalg.norm(fly(fleet, 49)[..., :2] - last, axis=-1)
    berth = 5 + coasting_distance(site.mission.limits)
    assert berth <= waiting[-1].min() < berth + 5
    assert "silent: uav1" in fleet.agents["uav2"].problems(fleet.time)
    assert np.linalg.norm(fly(fleet, 30)[-1, :, :2] - 150, axis=-1).min() < 5


def test_a_drone_that_joins_is_taken_in():
    site = scenario(simulation={"events": [{"time": 80, "join": "uav2"}]})
    frames = list(Fleet(site.mission, site.simulation).frames(140))
    assert [len(frames[k].agents) for k in (0, 799, 800)] == [1, 1, 2]
    assert frames[-1].poses[:, 2] == pytest.approx(
        [site.mission.drones[0].sensor.band.best] * 2, abs=1
    )


@pytest.mark.parametrize(("heard", "holds"), [(["uav2"], True), (["uav2", "uav3"], False)])
def test_only_the_smaller_side_of_a_partition_holds(heard, holds):
    site = scenario(*[(20 + 40 * k, 20, 20, 0) for k in range(5)], density=PEAK)
    agent = flying(site)
    for now in np.arange(0, 90, 0.1):  # well past keep_clear
        agent.locate(agent.pose, now)
        for drone in site.mission.drones[1:]:
            if now < 1 or drone.name in heard:
                agent.heard.hear_pose(drone.name, drone.pose, now)
        (command,) = step([agent], now)
    assert (command == Command()) == holds
    assert any("out of contact" in problem for problem in agent.problems(now)) == holds
    agent.obey(Order.START, now)
    assert step([agent], now) != [Command()]


def test_a_take_over_is_latched_until_the_next_start():
    agent = flying(scenario(), state=VehicleState(start_id=""))
    taken = VehicleState(flying=True, taken_over=True, reason="pilot", start_id=agent.start_id)
    agent.hear_vehicle(taken, 0.1)
    agent.hear_vehicle(VehicleState(flying=True, start_id=agent.start_id), 0.2)
    assert step([agent], 0.2) == [Command()]
    assert [beacon.signal for beacon in agent.announce(0.2)] == [Signal.MANUAL]
    assert not agent.obey(Order.LAND, 0.2)[0]
    assert agent.obey(Order.START, 0.2)[0]
    agent.hear_vehicle(taken, 0.3)  # sent before the vehicle heard of the new start
    assert agent.phase is Phase.TAKEOFF


def test_a_low_battery_sends_the_drone_home_and_refuses_a_start():
    agent = flying(scenario(), state=VehicleState())
    agent.hear_vehicle(VehicleState(flying=True, low_battery=True), 0.1)
    assert agent.phase is Phase.HOMING
    assert agent.obey(Order.START, 0.1) == (False, "the battery is low")


def test_the_operator_can_overrule_a_low_battery_and_a_restarted_agent_heeds_it():
    site, low = scenario(), VehicleState(flying=True, low_battery=True)
    agent = Agent(site.mission, "uav1", 0.1)
    agent.locate(site.mission.drones[0].pose, 0.0)
    agent.hear_vehicle(low, 0.0)
    assert agent.phase is Phase.HOMING
    agent.obey(Order.HOLD, 0.1)
    agent.hear_vehicle(low, 0.2)
    assert agent.phase is Phase.HOLDING


def test_a_real_drone_that_falls_silent_is_kept_clear_of_for_good():
    site = scenario(
        (100, 100, 15, 0),
        (150, 150, 15, 0),
        density=PEAK,
        simulation={"events": [{"time": 20, "fail": "uav2"}]},
    )
    fleet = Fleet(site.mission, site.simulation)
    last = fly(fleet, 19.9)[-1, 1, :2]
    fleet.advance()
    fleet.agents["uav1"].hear_vehicle(VehicleState(flying=True), fleet.time)
    assert np.linalg.norm(fly(fleet, 130)[200:, 0, :2] - last, axis=1).min() > 30


def test_a_drone_whose_pad_is_blocked_lands_beside_it_and_remembers_where_it_is():
    site = scenario((20, 20, 0, 0), (40, 20, 0, 0), density=PEAK)
    fleet = Fleet(site.mission, site.simulation)
    fly(fleet, 40)
    first = fleet.agents["uav1"]
    first.obey(Order.HOME, fleet.time)
    fly(fleet, 0.2)
    fly(fleet, 45, Order.HOLD)  # a long hold is no sign of being stuck
    fleet.vehicles.poses[1, :2] = 22, 20
    first.obey(Order.HOME, fleet.time)
    assert 1 < math.dist(fly(fleet, 90)[-1, 0, :2], (20, 20)) < 10
    assert first.phase is Phase.LANDED
    fleet.vehicles.poses[1, :2] = 100, 20
    first.obey(Order.START, fleet.time)
    fly(fleet, 20)
    first.obey(Order.HOME, fleet.time)
    assert fly(fleet, 60)[-1, 0, :3] == pytest.approx([20, 20, 0], abs=1)


@pytest.mark.parametrize(("z", "flees"), [(3, False), (20, True)])
def test_a_take_over_nearby_moves_a_drone_aside_only_once_it_is_clear_of_the_ground(z, flees):
    agent = flying(scenario((50, 50, z, 0), (60, 50, 20, 0)))
    agent.obey(Order.HOLD, 0.0)
    agent.heard.hear_beacon(Beacon("uav2", Signal.MANUAL, Pose(60, 50, 20, 0)), 0.0)
    assert (step([agent], 0.0)[0].vx < 0) == flees


def test_a_vehicle_that_was_refused_on_a_raised_pad_gets_no_wide_berth():
    agent = flying(scenario((50, 50, 4, 0)))
    agent.hear_vehicle(VehicleState(flying=False, taken_over=True), 0.0)
    assert [beacon.signal for beacon in agent.announce(0.0)] == [Signal.GROUNDED]


def test_a_drone_too_near_another_refuses_to_take_off():
    site = scenario((50, 50, 0, 0), (60, 50, 0, 0))
    agent = Agent(site.mission, "uav1", 0.1)
    agent.locate(site.mission.drones[0].pose, 0.0)
    agent.heard.hear_beacon(Beacon("uav2", Signal.IDLE, Pose(52, 50, 0, 0)), 0.0)
    step([agent], 0.0)
    assert agent.obey(Order.START, 0.0) == (False, "uav2 is 2.0 m away, less than the separation")


def test_a_stranger_is_reported_and_kept_clear_of():
    agent = flying(scenario((50, 50, 20, 0)))
    agent.obey(Order.HOLD, 0.0)
    agent.heard.hear_beacon(Beacon("visitor", Signal.COVERING, Pose(53, 50, 20, 0)), 0.0)
    assert step([agent], 0.0)[0].vx < 0
    assert agent.problems(0.0) == ["not in this scenario: visitor"]


def test_an_agent_listens_only_to_those_who_are_near():
    site = scenario((0, 0, 20, 0), (60, 0, 20, 0), (900, 0, 20, 0))
    agent = flying(site)
    for drone in site.mission.drones[1:]:
        agent.heard.hear_beacon(Beacon(drone.name, Signal.COVERING, drone.pose), 0.0)
    step([agent], 0.0)
    assert [peer.name for peer in agent.listening] == ["uav2"]
