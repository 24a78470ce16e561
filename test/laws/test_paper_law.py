import numpy as np
import pytest

from support.scenarios import box, scenario
from uav_coverage import evaluate, load_scenario, simulate
from uav_coverage.agent.agent import Agent, step
from uav_coverage.fleet.lifecycle import Order
from uav_coverage.objective.gradient import measure

PAPER = {"law": "paper"}


@pytest.mark.parametrize(("case", "least"), [(1, 1.3175), (2, 2.87), (3, 3.11)])
def test_the_case_studies_end_where_the_paper_does_and_never_fall(case, least):
    flight = simulate(load_scenario(f"paper_case{case}"))
    assert flight.summary["planned_objective"] >= least
    if case == 1:
        assert flight.summary["planned_objective"] == pytest.approx(1.31833, abs=5e-4)
        assert flight.summary["objective"] == pytest.approx(2.01, abs=0.01)
        assert rises_on_the_disks(flight).min() >= -1e-4
    else:
        assert len(flight.objective) == 1001
        assert np.diff(flight.objective).min() >= -1e-4


def rises_on_the_disks(flight):
    """Return the change at each step in H on the disks, which is what Case I climbs."""
    mission = flight.scenario.mission
    steps, count, _ = flight.poses.shape
    agents, scenes = np.tile(np.arange(count), steps), np.arange(steps).repeat(count)
    poses = flight.poses.reshape(-1, 4)
    values = measure(mission.ground, mission.planning_sensors, agents, poses, scenes).value
    return np.diff(np.bincount(scenes, values))


@pytest.mark.parametrize(
    "camera",
    [
        {"ellipse": {"a": 0.15, "b": 0.09, "offset": [0.075, 0]}},
        {"disk": {"radius": 0.1}},
        {"polygon": [[0.3, 0], [0.1, 0.15], [0.1, -0.15]]},
        {"pinhole": {"hfov_deg": 50, "vfov_deg": 35, "tilt_deg": 15}},
    ],
)
def test_a_lone_agent_settles_at_the_best_altitude(camera):
    lone = scenario(
        (0, 0, 0.5, 1),
        region={"polygon": box(-9, -9, 9, 9)},
        altitude={"min": 0.3, "max": 2.3},
        camera=camera,
        control=PAPER | {"gains": {"z": 3}},
    )
    assert simulate(lone, 15).poses[-1, 0] == pytest.approx([0, 0, 1.359023, 1], abs=1e-4)


def command(mission, name, heard):
    agent = Agent(mission, name, 0.1)
    agent.locate(mission.drones[agent.index].pose, 0.0)
    for drone in mission.drones:
        if drone.name in heard:
            agent.heard.hear_pose(drone.name, drone.pose, 0.0)
    agent.obey(Order.START, 0.0)
    return step([agent], 0.0)[0]


def test_an_agent_needs_only_its_neighbours():
    poses = np.random.default_rng(0).uniform([0, 0, 15, -3], [200, 200, 30, 3], (24, 4))
    fleet = scenario(*poses.tolist(), control=PAPER | {"gains": {"xy": 0.1, "z": 0.2, "yaw": 0.3}})
    for agent in evaluate(fleet).agents:
        assert len(agent.neighbours) < 12
        local = command(fleet.mission, agent.name, agent.neighbours)
        whole = command(fleet.mission, agent.name, set(fleet.mission.names) - {agent.name})
        assert local == pytest.approx(whole, abs=1e-9)
        assert local == pytest.approx(np.array(agent.gradient) * [0.1, 0.1, 0.2, 0.3], abs=1e-9)


def test_no_gain_takes_an_agent_out_of_its_band():
    flight = simulate(scenario(control=PAPER | {"gains": {"xy": 0, "z": 1e4, "yaw": 0}}), 3)
    heights = flight.poses[..., 2]
    assert heights.max() == pytest.approx(50)
    assert heights.min() >= 10 - 1e-9
