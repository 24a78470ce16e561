import math

import numpy as np
import pytest

from benchmarks import workload
from support.scenarios import scenario
from uav_coverage import load_scenario, simulate
from uav_coverage.agent.agent import step
from uav_coverage.sim import fleet
from uav_coverage.sim.link import Link
from uav_coverage.sim.settings import Simulation
from uav_coverage.sim.vehicles import Vehicles


@pytest.mark.parametrize("steps", [1, 50])
def test_a_lagging_vehicle_follows_the_closed_form_at_any_step(steps):
    vehicles = Vehicles(scenario((0, 0, 20, 0)).mission, Simulation(lag=0.5))
    for _ in range(steps):
        vehicles.advance(np.array([[2.0, 0, 0, 0]]), 1 / steps)
    assert vehicles.poses[0, 0] == pytest.approx(2 * (1 - 0.5 * (1 - math.exp(-2))))


def test_noise_is_on_the_reported_position_only():
    vehicles = Vehicles(scenario((0, 0, 20, 1)).mission, Simulation(position_noise=0.3))
    reported = np.array([vehicles.reported()[0] for _ in range(3000)])
    assert reported.std(axis=0) == pytest.approx([0.3, 0.3, 0.3, 0], abs=0.015)
    assert vehicles.poses.tolist() == [[0, 0, 20, 1]]


def test_the_link_delays_and_drops():
    link = Link(Simulation(delay=0.2, loss=0.2))
    link.send("hello", 1.0)
    assert list(link.arrivals(1.19)) == []
    assert list(link.arrivals(1.2)) == [(1.2, "hello")]
    assert sum(link.gets_through() for _ in range(5000)) == pytest.approx(4000, abs=100)


def test_the_seed_alone_decides_a_flight():
    def poses(seed):
        rough = {"position_noise": 0.3, "delay": 0.2, "loss": 0.2, "seed": seed}
        return simulate(scenario(simulation=rough), 8).poses

    assert (poses(1) == poses(1)).all()
    assert (poses(1) != poses(2)).any()


def test_measuring_the_fleet_at_once_equals_measuring_each_view():
    def poses(**more):
        keys = workload.fleet(30, "paper") | {"simulation": more}
        return simulate(load_scenario(keys), 2).poses

    # An event, even one that never comes, makes every agent measure its own view.
    assert poses() == pytest.approx(poses(events=[{"time": 99, "fail": "uav0"}]), abs=1e-7)


def test_a_fleet_that_has_all_failed_still_gets_its_report(tmp_path):
    site = scenario((50, 50, 20, 0), simulation={"events": [{"time": 0.5, "fail": "uav1"}]})
    assert simulate(site, 1, out=tmp_path).summary["objective"] == 0
    assert (tmp_path / "trajectory.csv").read_text().splitlines()[-1].startswith("0.4,")


def test_skipping_the_ticks_of_a_fleet_at_rest_changes_nothing(monkeypatch):
    events = [{"time": 130, "fail": "uav1"}, {"time": 260, "order": "home"}]
    site = scenario(*[(20 + 10 * k, 20, 0, 0) for k in range(3)], simulation={"events": events})
    ticks = []
    monkeypatch.setattr(fleet, "step", lambda *given: ticks.append(given[1]) or step(*given))
    skipping = simulate(site, 330)
    assert len(ticks) < 2700
    monkeypatch.setattr(fleet, "AT_REST", 0.0)
    ticking = simulate(site, 330)
    for time in (125, 255, 330):
        ours, theirs = (np.interp(time, f.time, f.objective) for f in (skipping, ticking))
        assert ours == pytest.approx(theirs, rel=0.005)
    assert skipping.poses[-1, 1:, :3] == pytest.approx(ticking.poses[-1, 1:, :3], abs=0.05)
