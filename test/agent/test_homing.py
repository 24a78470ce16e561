"""Home means the pad, and the traffic round the pads."""

import json

import numpy as np
import pytest

from benchmarks import missions, sites
from support.scenarios import scenario
from uav_coverage import ScenarioError, simulate
from uav_coverage.agent.agent import Agent, step
from uav_coverage.fleet.lifecycle import Order, Phase, VehicleState
from uav_coverage.geometry.types import Pose
from uav_coverage.report.metrics import Metrics
from uav_coverage.sim.fleet import Fleet, Frame


def test_a_tight_block_lands_on_its_own_pads():
    keys = sites.pad_block(0, 16, 6)
    keys["simulation"]["events"] = [{"time": 25, "order": "home"}]
    result = missions.fly_home(keys)
    assert result.violations == 0
    assert result.off_pad < 0.5
    assert result.seconds < 150


class Visitor:
    """uav1 goes to hover over the pad of uav2."""

    def command(self, view):
        return (60 - view.pose.x) / 2, (50 - view.pose.y) / 2, 0, 0


def visit(*events, duration=60):
    script = [{"time": 0, "order": "land", "name": "uav2"}, *events]
    site = scenario((30, 50, 0, 0), (60, 50, 0, 0), simulation={"lag": 0.65, "events": script})
    flight = simulate(site, duration, law=Visitor)
    assert flight.summary["violations"] == []
    return flight.pose_time, flight.poses[:, 0], flight.poses[:, 1]


@pytest.mark.parametrize("started", [6, 30])  # as the visitor rushes in, and while it hovers
def test_a_drone_that_is_flown_over_takes_off_only_once_it_is_clear(started):
    time, visitor, host = visit({"time": started, "order": "start", "name": "uav2"})
    apart = np.hypot(*(visitor - host)[:, :2].T)
    assert (apart[time < started].min() < 0.5) == (started == 30)
    assert apart[host[:, 2] > 0].min() > 5
    assert host[-1, 2] > 10


def test_a_drone_that_is_told_to_land_over_another_moves_aside_first():
    _, visitor, host = visit({"time": 30, "order": "land", "name": "uav1"}, duration=70)
    assert visitor[-1, 2] == 0
    assert 5 < np.hypot(*(visitor - host)[visitor[:, 2] < 10][-200:, :2].T).min() < 7


def test_a_hold_cancels_a_start_that_is_waiting():
    orders = [{"time": 30 + k, "order": o, "name": "uav2"} for k, o in enumerate(("start", "hold"))]
    _, _, host = visit(*orders)
    assert host[:, 2].max() == 0


@pytest.mark.parametrize(
    ("z", "phase", "count"), [(12, "landed", 0), (9, "landed", 1), (12, "takeoff", 1)]
)
def test_only_passing_in_the_band_over_a_drone_that_stands_is_no_violation(z, phase, count):
    metrics = Metrics(scenario().mission, True, 0.0)
    poses = np.array([[50, 50, z, 0], [51, 50, 0, 0]], dtype=float)
    metrics.add(Frame(0, np.arange(2), poses), [Phase.HOMING, Phase(phase)])
    assert metrics.violation_count == count


def test_no_drone_travels_until_it_is_well_above_a_pad_that_is_off_the_plane():
    agent = Agent(scenario((50, 50, 0, 0), control={"law": "lloyd"}).mission, "uav1", 0.1)
    agent.locate(Pose(50, 50, 8, 0), 0.0)
    agent.hear_vehicle(VehicleState(), 0.0)
    agent.obey(Order.START, 0.0)
    sideways = []
    for tick, z in enumerate(np.arange(8, 16, 0.1)):
        agent.locate(Pose(50, 50, z, 0), tick / 10)
        if step([agent], tick / 10)[0].vx:
            sideways.append(z)
    assert min(sideways) == pytest.approx(8 + 10 / 2, abs=0.11)


def test_the_results_describe_the_watch_and_the_track_goes_on_to_the_pad(tmp_path):
    events = [{"time": 30, "order": "home"}]
    flight = simulate(scenario((50, 50, 0, 0), simulation={"events": events}), 90, out=tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["duration"], summary["violations"]) == (30, [])
    assert summary["objective"] > 1000
    assert flight.poses[-1, 0, :3] == pytest.approx([50, 50, 0], abs=0.01)


def test_a_second_flight_follows_a_landing():
    events = [{"time": 10, "order": "land"}, {"time": 50, "order": "start"}]
    site = scenario((50, 50, 0, 0), (60, 50, 0, 0), simulation={"events": events})
    heights = np.array([f.poses[:, 2] for f in Fleet(site.mission, site.simulation).frames(60)])
    assert heights[499].max() == 0
    assert heights[-1].min() > 10


@pytest.mark.parametrize(
    ("event", "cause"),
    [
        ({"order": "dance"}, "start or hold or land or home"),
        ({"order": "home", "name": "uav9"}, "no agent is called 'uav9'"),
        ({"fail": "uav1", "name": "uav2"}, "goes with order"),
    ],
)
def test_a_bad_order_is_refused(event, cause):
    with pytest.raises(ScenarioError, match=cause):
        scenario(simulation={"events": [{"time": 1, **event}]})
