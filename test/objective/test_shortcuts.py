"""The cheaper ways to measure agree with the full one."""

import numpy as np
import pytest

from support.scenarios import DATA
from uav_coverage import load_scenario
from uav_coverage.objective.density import Density, Gaussian
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.ground import Ground


@pytest.fixture(scope="module")
def crowd():
    mission, random = load_scenario(DATA / "scattered.yaml").mission, np.random.default_rng(0)
    poses = random.uniform([0, 0, 25, -3], [1024, 400, 100, 3], (32, 4))
    return mission.ground, mission.sensors, np.arange(32), poses


def test_the_table_of_gaussians_gives_each_cell_its_value(crowd):
    ground, *fleet = crowd
    exact, rough = measure(ground, *fleet), measure(ground.sketch, *fleet)
    assert ground.sketch.table and not ground.sketch.local_density.gaussians
    assert rough.value == pytest.approx(exact.value, abs=0.005 * exact.value.max())
    assert (np.abs(rough.gradient - exact.gradient) < 0.02 * np.abs(exact.gradient).max(0)).all()


def test_the_wanted_rows_are_exact(crowd):
    wanted = np.array([0, 7, 30])
    whole, some = measure(*crowd), measure(*crowd, wanted=wanted)
    assert some.gradient[wanted] == pytest.approx(whole.gradient[wanted], rel=1e-12)
    assert some.value[wanted] == pytest.approx(whole.value[wanted], rel=1e-12)


def test_gaussians_that_share_nodes_sum_to_what_each_gives_alone(crowd):
    ground, *fleet = crowd
    random = np.random.default_rng(1)
    peaks = [
        Gaussian(complex(*random.uniform(0, [1024, 400])), sigma, random.uniform(1, 9))
        for sigma in random.permutation(np.geomspace(3, 200, 14))
    ]

    def on(*some):
        return measure(Ground(ground.region, Density(0.0, some)), *fleet)

    whole, each = on(*peaks), list(map(on, peaks))
    assert whole.value == pytest.approx(sum(one.value for one in each), rel=1e-4)
    gradient = sum(one.gradient for one in each)
    assert (np.abs(whole.gradient - gradient) < 1e-5 * np.abs(gradient).max(0)).all()
