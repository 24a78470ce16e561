import numpy as np
import pytest

from support import areas
from support.areas import HOLE, degrees
from support.scenarios import box, keys, save, scenario
from uav_coverage import ScenarioError, load_scenario, simulate

ORIGIN = {"latitude": 47.4, "longitude": 8.5}
CORNERS = np.array([5 + 15j, 15 + 15j, 5 + 5j, 15 + 5j, 25 + 5j])  # as a map is read, then outside


def density(folder, **more):
    return load_scenario(save(folder, keys(origin=ORIGIN, density=more))).mission.ground.density


def test_a_grid_has_north_at_the_top_in_every_form(tmp_path):
    (tmp_path / "map.csv").write_text("Probability;\n0,5;2\n3;0\n")
    raster = (
        "NCOLS 2\nnrows 2\nxllcenter 5\nyllcenter 5\ncellsize 10\nNODATA_value -9\n0.5 2\n3 -9\n"
    )
    (tmp_path / "map.asc").write_text(raster)
    (tmp_path / "spaced.csv").write_text("0.5, 2, 0\n3, 0, 0\n")
    place = {"corner": [0, 0], "cell": 10}
    for grid in (
        place | {"values": [[0.5, 2], [3, 0]]},
        place | {"file": "map.csv"},
        place | {"file": "spaced.csv"},
        {"file": "map.asc", "units": "metres"},
    ):
        assert density(tmp_path, grid=grid).at(CORNERS).tolist() == [0.5, 2, 3, 0, 0]
    with pytest.raises(ScenarioError, match="set `units: metres`"):
        density(tmp_path, grid={"file": "map.asc"})


def test_a_grid_in_degrees_lands_on_the_map(tmp_path):
    grid = {"corner": [8.5, 47.4], "cell": 0.001, "units": "degrees", "values": [[1, 2], [3, 4]]}
    # A cell is 75.5 m wide here, and 111.2 m high.
    points = np.array([74 + 113j, 77 + 113j, 74 + 110j, 77 + 110j, -1 + 50j])
    assert density(tmp_path, grid=grid | {"weight": 2}).at(points).tolist() == [2, 4, 6, 8, 0]


def test_polygons_add_the_weight_of_their_key_or_of_their_file(tmp_path):
    (tmp_path / "zones.geojson").write_text(areas.geojson([degrees(HOLE)], Weight=7))
    zones = [
        {"file": "zones.geojson"},
        {"circle": {"center": [-70, -40], "radius": 5}, "weight": 2},
    ]
    assert density(tmp_path, polygons=zones).at(np.array([-70 - 40j, -90 - 40j, 0j])).tolist() == [
        10,
        8,
        1,
    ]
    (tmp_path / "zones.geojson").write_text(areas.geojson([degrees(HOLE)]))
    with pytest.raises(ScenarioError, match=r"polygons\[0\].weight: is required"):
        density(tmp_path, polygons=zones)


@pytest.mark.parametrize(
    ("values", "cause"), [([[1, 2], [3]], "one length"), ([[1, -2]], "at least 0")]
)
def test_a_wrong_grid_is_refused(tmp_path, values, cause):
    with pytest.raises(ScenarioError, match=f"density.grid.values.*{cause}"):
        density(tmp_path, grid={"corner": [0, 0], "cell": 1, "values": values})


def test_the_fleet_finds_a_zone_and_a_cell_that_no_gradient_points_to():
    grid = {"corner": [0, 150], "cell": 25, "values": [[9, 0], [0, 0]]}
    zones = [{"polygon": box(160, 160, 185, 185), "weight": 9}]
    site = scenario((20, 20, 10, 0), (40, 20, 10, 0), density={"grid": grid, "polygons": zones})
    assert simulate(site, 70).summary["objective"] > 0.95 * 2 * 9 * 25**2


def test_polygons_that_miss_the_region_are_noted_or_if_misread_refused(tmp_path):
    beside = {"polygon": box(300, 0, 400, 50), "weight": 2}
    assert "lies outside the region" in scenario(density={"polygons": [beside]}).notes[0]
    (tmp_path / "a.wkt").write_text(areas.wkt(areas.projected(degrees(HOLE))))
    with pytest.raises(ScenarioError, match="km from the site if its numbers are metres"):
        density(tmp_path, polygons=[{"file": "a.wkt", "units": "metres", "weight": 2}])
