import numpy as np
import pytest
import shapely

from support.scenarios import DATA, box, scenario
from uav_coverage import load_scenario
from uav_coverage.geometry.types import as_rows, cross
from uav_coverage.report.markers import TRAIL_POINTS, Kind, Scene, density_cells, triangles


def test_triangles_fill_a_concave_area_with_a_hole_exactly():
    region = load_scenario(DATA / "mixed.yaml").mission.ground.region
    corners = triangles(region).reshape(-1, 3)
    areas = cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    assert areas.min() >= -1e-9
    assert areas.sum() == pytest.approx(region.area)
    filled = shapely.union_all(shapely.polygons(as_rows(corners[areas > 1e-9])))
    assert (filled ^ region).area < 1e-6


def test_the_scene_is_fit_for_rviz_and_deletes_what_has_gone():
    zone = {"polygon": box(150, 150, 170, 170)}
    mission = scenario((50, 50, 20, 0), (70, 60, 20, 0), no_fly=[zone]).mission
    scene, poses = Scene(mission), np.array([drone.pose for drone in mission.drones])
    marks = scene.marks(np.arange(2), poses, [True, True])
    assert {mark.ns for mark in marks} == {
        *("region", "fence", "no_fly", "footprints", "cells"),
        *("common_regions", "drones", "names", "trails", "plumb_lines"),
    }
    assert len({(mark.ns, mark.id) for mark in marks}) == len(marks)
    assert all(np.isfinite(mark.points).all() for mark in marks)
    assert all(len(mark.points) % 3 == 0 for mark in marks if mark.kind is Kind.TRIANGLES)
    assert [mark.text for mark in marks if mark.kind is Kind.TEXT] == ["uav1", "uav2"]

    later = scene.marks(np.arange(1), poses[:1], [True])
    assert {(mark.ns, mark.id) for mark in later if mark.kind is None} == {
        ("common_regions", 0),
        *((ns, 1) for ns in ("footprints", "cells", "drones", "names", "trails", "plumb_lines")),
    }


def test_a_trail_stops_growing():
    scene = Scene(scenario((0, 0, 20, 0)).mission)
    for step in range(2 * TRAIL_POINTS):
        marks = scene.marks(np.arange(1), np.array([[10.0 * step, 0, 20, 0]]), [False])
    assert [len(mark.points) for mark in marks if mark.ns == "trails"] == [TRAIL_POINTS + 1]


def test_the_density_map_peaks_where_the_density_does():
    peak = {"center": [150, 40], "sigma": 10, "weight": 9}
    cells, corner, size = density_cells(scenario(density={"gaussians": [peak]}).mission.ground)
    rows, columns = np.nonzero(cells == 98)
    assert corner + size * complex(columns.mean(), rows.mean()) == pytest.approx(150 + 40j, abs=1)
    assert cells[-1, 0] == 0
