"""Flying and seeing over hills, judged by an independent interpolation and ray caster."""

import re

import numpy as np
import pytest

from benchmarks import sites
from support import hills
from support.scenarios import keys
from support.wild_laws import Dasher
from uav_coverage import evaluate, load_scenario, simulate
from uav_coverage.report.markers import Scene

ROUGH = {"lag": 0.65, "position_noise": 0.3, "delay": 0.2, "loss": 0.2}


def ridge(tmp_path, profile, *poses, **more):
    """Ground whose height depends on x alone, given at every 5 m."""
    x = np.arange(-50, 255, 5)
    head = "ncols 61\nnrows 61\nxllcenter -50\nyllcenter -50\ncellsize 5"
    rows = np.tile(300 + np.interp(x, *zip(*profile, strict=True)), (61, 1))
    np.savetxt(tmp_path / "ridge.asc", rows, "%.3f", header=head, comments="")
    return keys(*poses, terrain={"file": str(tmp_path / "ridge.asc"), "units": "metres"}, **more)


def flown(site, duration, **options):
    flight = simulate(load_scenario(site), duration, **options)
    assert flight.summary["violations"] == []
    return flight, hills.above_ground(site, flight.poses)


def in_band(above):
    return above[np.maximum.accumulate(above >= 10)]


def test_the_fleet_keeps_the_band_sees_nearly_as_much_as_on_the_flat_and_lands_on_its_pads(
    tmp_path,
):
    flat = keys((10, 10, 0, 0), (20, 10, 0, 0), (30, 10, 0, 0))
    flat["camera"] = {"pinhole": {"hfov_deg": 70, "vfov_deg": 50}}
    flat["simulation"] = {"lag": 0.65, "step": 0.2, "events": [{"time": 110, "order": "home"}]}
    site = sites.hills(1, flat, tmp_path)
    flight, above = flown(site, 260, out=tmp_path)
    assert 10 <= in_band(above[flight.pose_time < 110]).min() < above.max() <= 50
    assert flight.poses[-1, :, :3] == pytest.approx(flight.poses[0, :, :3], abs=0.1)
    objective, covered = hills.cast(site, [agent.pose for agent in flight.last.agents], 0.7)
    assert flight.summary["objective"] == pytest.approx(objective, rel=0.01)
    assert flight.summary["covered_fraction"] == pytest.approx(covered, rel=0.01)
    assert objective > 0.9 * simulate(load_scenario(flat), 60).summary["objective"]
    assert "Heights above the ground" in (tmp_path / "report.html").read_text()


@pytest.mark.parametrize("simulation", [{}, {"lag": 0.8}, ROUGH])
def test_no_wish_of_a_law_leaves_the_band_over_a_sharp_ridge(simulation, tmp_path):
    poses = (10, 90, 11, 0), (10, 110, 45, 0)
    site = ridge(tmp_path, [(20, 0), (80, 42), (140, 0)], *poses, simulation=simulation)
    flight, above = flown(site, 90, law=Dasher)
    assert 10 <= above.min() < above.max() <= 50
    assert flight.poses[-1, :, 0].min() > 130


def test_a_cliff_is_climbed_at_a_crawl(tmp_path):
    site = ridge(tmp_path, [(60, 0), (65, 70)], (10, 90, 20, 0), simulation=ROUGH)
    flight, above = flown(site, 70, law=Dasher)
    assert above.min() >= 10
    assert flight.poses[-1, 0, 0] > 140


def test_a_patrol_keeps_low_enough_for_its_looks_to_count(tmp_path):
    more = {"control": {"law": "patrol"}, "patrol": {"altitude": 35}, "simulation": ROUGH}
    flight, above = flown(sites.hills(2, keys((10, 10, 0, 0), **more), tmp_path), 260)
    assert 10 <= in_band(above).min() < above.max() < 35.5
    assert flight.summary["seen_fraction"] > 0.98


def test_what_a_wall_hides_is_a_gap(tmp_path):
    # From 30 m above x = 100, a wall 25 m high at x = 115 hides all of the picture beyond it.
    site = ridge(tmp_path, [(110, 0), (115, 25), (120, 0)], (100, 100, 30, 0))
    result = evaluate(load_scenario(site))
    assert result.agents[0].cell.bounds[2] < 116
    assert result.objective == pytest.approx(
        hills.cast(site, [(100, 100, 30, 0)], 0.4)[0], rel=0.02
    )
    (gap,) = simulate(load_scenario(site), 0).summary["gaps"]
    assert gap["area"] == pytest.approx(4e4 * (1 - result.covered_fraction), rel=0.01)


def test_level_terrain_gives_the_flat_results(tmp_path):
    flat, level = (evaluate(load_scenario(s)) for s in (keys(), ridge(tmp_path, [(0, 0), (1, 0)])))
    assert level.objective == pytest.approx(flat.objective, rel=2e-3)
    assert [a.cell_area for a in level.agents] == pytest.approx(
        [a.cell_area for a in flat.agents], rel=5e-3
    )


def test_z_is_above_one_plane_and_the_kml_above_the_sea(tmp_path):
    origin = {"latitude": 47, "longitude": 8, "altitude": 290}
    site = ridge(tmp_path, [(0, 0), (200, 100)], (20, 20, 0, 0), (100, 20, 15, 0), origin=origin)
    flight = simulate(load_scenario(site), 0, out=tmp_path)
    assert flight.poses[0, :, 2] == pytest.approx([20, 75])
    kml = (tmp_path / "flight.kml").read_text()
    assert re.findall(r"absolute</altitudeMode>\s*<coordinates>[^,]+,[^,]+,([\d.]+)", kml) == [
        "310.000",
        "365.000",
    ]
    marks = Scene(flight.scenario.mission).marks(np.arange(2), flight.poses[0], [True, True])
    for mark in (mark for mark in marks if mark.ns in ("terrain", "cells", "footprints")):
        assert mark.points[:, 2] == pytest.approx(10 + mark.points[:, 0].clip(0, 200) / 2, abs=1.5)
    assert {"terrain", "cells"} <= {mark.ns for mark in marks}
