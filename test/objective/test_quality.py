"""The user's own quality curve."""

import numpy as np
import pytest
import yaml

from support import overlay
from support.scenarios import ROOT, keys, scenario
from uav_coverage import ScenarioError, evaluate, load_scenario, simulate
from uav_coverage.objective.quality import Band


def test_two_points_inside_the_band_make_a_smoothstep_and_on_its_ends_a_line():
    z = np.array([15.0, 25, 30, 45])
    step = Band(10, 50, ((20, 1), (40, 0))).along_curve(z)
    assert np.ravel(step) == pytest.approx([1, 27 / 32, 0.5, 0, 0, -9 / 160, -0.075, 0])
    line = Band(10, 50, ((10, 1), (50, 0)))
    assert line.along_curve(z)[0] == pytest.approx((50 - z) / 40)
    assert line.best == pytest.approx(100 / 3)  # the maximum of z² (50 - z)


@pytest.mark.parametrize("seed", range(20))
def test_a_curve_meets_its_points_never_rises_and_has_no_kink(seed):
    random = np.random.default_rng(seed)
    heights = 12 + np.cumsum(random.uniform(0.5, 6, 6))
    values = np.sort(random.random(6).round(1))[::-1]
    band = Band(10, 50, tuple(zip(heights, values, strict=True)))
    z = np.linspace(10, 50, 40_001)
    value, slope = band.along_curve(z)
    assert band.along_curve(heights)[0] == pytest.approx(values)
    assert np.diff(value).max() < 1e-15
    assert np.gradient(value, z) == pytest.approx(slope, abs=5e-3)


@pytest.mark.parametrize("seed", range(4))
def test_the_gradient_matches_central_differences(seed):
    poses = np.random.default_rng(seed).uniform([0, 0, 14, -3], [90, 90, 45, 3], (6, 4))
    curve = [[12, 1], [20, 0.9], [33, 0.35], [48, 0.1]]
    document = keys(*poses.tolist(), altitude={"min": 10, "max": 50, "quality": curve})
    document["agents"][0]["altitude"] = {"min": 10, "max": 60}
    site = load_scenario(document)
    band = site.mission.drones[1].sensor.band
    document["altitude"]["f"] = lambda z: band.along_curve(np.array([z]))[0][0]
    found = np.array([agent.gradient for agent in evaluate(site).agents])
    assert found == pytest.approx(overlay.gradient(document, 1e-4), abs=1e-6 * np.abs(found).max())


def test_when_all_below_100_m_is_sharp_the_demo_sees_nearly_everything():
    demo = yaml.safe_load((ROOT / "config" / "demo.yaml").read_text())
    demo["altitude"]["quality"] = [[100, 1], [110, 0]]
    site = load_scenario(demo)
    summary = simulate(site).summary
    assert summary["covered_fraction"] >= 0.98
    assert summary["violations"] == []
    assert site.fingerprint != load_scenario("demo").fingerprint


@pytest.mark.parametrize(
    ("curve", "cause"),
    [
        ([[10, 1], [10, 0]], "heights must rise"),
        ([[10, 0.5], [20, 0.6]], "cannot rise with height"),
        ([[10, 100], [50, 0]], "from 0 to 1"),
        ([[0.2, 1], [1, 0]], "none of it lies in the band"),
        ([[5, 1], [10, 0], [50, 0]], "zero throughout"),
    ],
)
def test_a_curve_that_makes_no_sense_is_refused(curve, cause):
    with pytest.raises(ScenarioError, match=f"altitude.quality: .*{cause}"):
        scenario(altitude={"min": 10, "max": 50, "quality": curve})
