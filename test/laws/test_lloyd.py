import numpy as np
import pytest

from benchmarks import sites
from support.scenarios import box, scenario
from uav_coverage import load_scenario, simulate


def test_two_drones_split_a_rectangle_at_the_best_altitude():
    site = scenario((20, 50, 0, 0), (30, 50, 0, 0), region={"polygon": box(0, 0, 200, 100)})
    best = site.mission.drones[0].sensor.band.best
    expected = np.array([[50, 50, best], [150, 50, best]])
    assert simulate(site, 60, law="lloyd").poses[-1, :, :3] == pytest.approx(expected, abs=1.5)


def test_a_lone_drone_finds_the_centre_of_mass():
    peak = {"center": [140, 120], "sigma": 10, "weight": 1}
    site = scenario((20, 50, 20, 0), density={"base": 0, "gaussians": [peak]})
    assert simulate(site, 40, law="lloyd").poses[-1, 0, :2] == pytest.approx([140, 120], abs=0.1)


def test_it_reaches_three_quarters_of_the_best_known_coverage():
    keys, best = sites.reference("field")
    summary = simulate(load_scenario(keys | {"control": {"law": "lloyd"}}), 120).summary
    assert summary["objective"] >= 0.75 * best
    assert summary["violations"] == []
