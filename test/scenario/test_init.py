import math
import re

import numpy as np
import pytest

from support import areas
from support.areas import AREA, OUTLINE, degrees
from support.scenarios import box, refusal, scenario
from uav_coverage import load_scenario, simulate
from uav_coverage.cli import main
from uav_coverage.report.site_picture import site_figure, site_png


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


def test_zones_come_from_the_area_file_and_from_others(tmp_path, capsys):
    shapes = [("", "Polygon", degrees(OUTLINE)), ("Barn $^$", "Polygon", degrees(areas.HOLE))]
    (tmp_path / "a.kml").write_text(areas.placemarks(*shapes, ("Gate", "Point", degrees([(0, 0)]))))
    (tmp_path / "b.wkt").write_text(areas.wkt(areas.projected(degrees(box(90, 0, 120, 30)))))
    options = ("--no-fly", "Barn $^$", "--no-fly", tmp_path / "b.wkt", "--crs", "EPSG:32632")
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "a_site.png").write_text("mine")
    mission = init(tmp_path / "a.kml", tmp_path / "out" / "a.yaml", "--drones", 1, *options).mission
    found = [mission.ground.area, *(zone.area for zone in mission.no_fly)]
    assert found == pytest.approx([AREA, 1600, 900], rel=1e-4)
    assert " ".join(capsys.readouterr().out.split()).count(
        "#1 polygon 51,000 m² region #2 Barn $^$ polygon 1,600 m² no-fly zone "
        "#3 Gate point passed over: a point with no radius"
    )
    assert (tmp_path / "out" / "a_site.png").read_text() == "mine"
    assert (tmp_path / "out" / "a_site_2.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("option", "value", "cause"),
    [
        ("--name", "Zurich", "did you mean 'Zürich'"),
        ("--no-fly", "zones.kml", "--no-fly: names no file"),
        ("--no-fly", "Zürich", "leaves no shape for the region"),
        ("--crs", "UTM", "--crs: the coordinate system 'UTM' is unknown"),
        ("--crs", "EPSG:32632", "the file itself says degrees"),
    ],
)
def test_a_wrong_choice_names_its_cause(site, tmp_path, capsys, option, value, cause):
    target = tmp_path / "a.yaml"
    assert cause in refusal(capsys, "init", site, "--drones", 1, "-o", target, option, value)


def test_the_picture_has_every_part_of_the_site_and_a_true_scale_bar():
    region = {"polygon": box(0, 0, 200, 200), "holes": [box(90, 90, 120, 120)]}
    found = scenario(region=region, no_fly=[{"polygon": box(150, 0, 180, 40)}], title="$^$")
    (axes,) = site_figure(found).axes
    drawn = {patch.get_label(): patch.get_path().get_extents().extents for patch in axes.patches}
    assert drawn["Hole"].tolist() == [90, 90, 120, 120]
    assert drawn["No-fly zone"].tolist() == [150, 0, 180, 40]
    assert drawn["Fence"] == pytest.approx([-20, -20, 220, 220])
    assert axes.collections[0].get_offsets().tolist() == [[50, 50], [70, 60]]
    assert axes.texts[0].get_text() == f"{np.ptp(axes.lines[0].get_xdata()):g} m"
    assert site_png(found).startswith(b"\x89PNG")
