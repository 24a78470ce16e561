import math
import re

import numpy as np
import pytest

from support import areas
from support.areas import AREA, OUTLINE, degrees
from support.scenarios import box, refusal
from uav_coverage import load_scenario, simulate
from uav_coverage.cli import main


@pytest.fixture
def site(tmp_path):
    path = tmp_path / "maps" / "Feld: «Süd» #1.kml"
    path.parent.mkdir()
    path.write_text(areas.kml(degrees(OUTLINE)), encoding="utf-8")
    return path


def init(source, target, *more):
    assert main(["init", str(source), "-o", str(target), *map(str, more)]) == 0
    return load_scenario(target)


def test_the_scenario_flies_as_forecast(site, tmp_path, capsys):
    scenario = init(site, tmp_path / "site.yaml", "--drones", 4)
    printed = capsys.readouterr().out
    summary = simulate(scenario, 100).summary
    assert scenario.title == site.stem
    assert f"{AREA:,.0f} m²" in printed
    assert summary["violations"] == []
    assert float(re.search(r"about ([\d.]+)%", printed)[1]) == pytest.approx(
        100 * summary["covered_fraction"], abs=4
    )
    height = np.median([agent["pose"][2] for agent in summary["agents"]])
    resolution = 100 * 2 * height * math.tan(math.radians(35)) / 4000
    assert float(re.search(r"([\d.]+) cm per pixel", printed)[1]) == pytest.approx(
        resolution, rel=0.08
    )
    # A footprint at its best height is 6,670 m², so seven are the fewest that could do.
    assert 7 <= int(re.search(r"90% +about (\d+)", printed)[1]) <= 10


def test_a_camera_from_its_sensor_and_lens(site, tmp_path):
    scenario = init(
        site,
        tmp_path / "a.yaml",
        "--drones",
        1,
        "--sensor",
        13.2,
        8.8,
        "--focal-length",
        8.8,
        "--image-width",
        5472,
    )
    sensor = scenario.mission.drones[0].sensor
    assert sensor.footprint.area == pytest.approx((20 * 13.2 / 8.8) * 20, rel=1e-3)
    assert sensor.resolution(100) == pytest.approx(0.0274, abs=1e-4)


def test_pads_are_at_the_plans_home_but_clear_of_its_zones(tmp_path):
    fences = [
        (True, degrees(box(-200, -200, 200, 200))),
        (False, degrees(box(-210, -210, -170, -170))),
    ]
    (tmp_path / "a.plan").write_text(areas.plan(None, fences, home=degrees([(-180, -175)])[0]))
    mission = init(tmp_path / "a.plan", tmp_path / "a.yaml", "--drones", 9).mission
    pads = np.array([drone.pose.xy for drone in mission.drones])
    assert np.abs(pads - (-180 - 175j)).max() < 40
    assert np.sort(np.abs(pads[:, None] - pads), axis=1)[:, 1].min() >= 10
    assert all(
        mission.airspace.allows(pad) and not len(mission.airspace.walls_near(pad, 2))
        for pad in pads
    )


def test_a_county_earns_a_warning(tmp_path, capsys):
    (tmp_path / "county.json").write_text(areas.geojson([degrees(box(0, 0, 30e3, 30e3))]))
    init(tmp_path / "county.json", tmp_path / "a.yaml", "--drones", 3)
    assert "covers almost none" in capsys.readouterr().err


def test_nothing_is_overwritten_unasked(site, tmp_path, capsys):
    target = tmp_path / "site.yaml"
    target.write_text("mine")
    assert "--force" in refusal(capsys, "init", site, "--drones", 1, "-o", target)
    assert "max" in refusal(
        capsys, "init", site, "--drones", 1, "-o", target, "--force", "--altitude", 9, 5
    )
    assert "exists" in refusal(capsys, "init", site, "--drones", 1, "-o", site, "--force")
    assert target.read_text() == "mine"
    assert len(init(site, target, "--drones", 1, "--force").mission.drones) == 1


@pytest.mark.parametrize(
    "more",
    [("--drones", 0), ("--drones", 1, "--sensor", 1, 1), ("--drones", 1, "--fov", 200, "nan")],
)
def test_wrong_options_write_nothing(site, tmp_path, capsys, more):
    assert refusal(capsys, "init", site, "-o", tmp_path / "a.yaml", *more)
    assert not (tmp_path / "a.yaml").exists()
