"""Files of the kinds that operators are handed, each with a value that is known to be right."""

import math
import shutil

import numpy as np
import pytest
import yaml

from support import areas
from support.scenarios import DATA, refusal, save
from uav_coverage import ScenarioError, evaluate, load_scenario, simulate
from uav_coverage.cli import main

SITES = DATA / "sites"
FIELD = 30_000


def about(area):
    return pytest.approx(area, rel=0.005)


def site(file, **more):
    region = {"file": str(SITES / file), **more}
    return load_scenario(
        yaml.safe_load((SITES / "caltopo_pick_by_title.yaml").read_text()) | {"region": region}
    )


def init(folder, name, *options):
    target = folder / "out.yaml"
    assert main(["init", str(SITES / name), "--drones", "4", "-o", str(target), *options]) == 0
    return load_scenario(target)


def amended(folder, name, change):
    keys = yaml.safe_load((SITES / name).read_text())
    change(keys)
    return load_scenario(save(shutil.copytree(SITES, folder / "sites"), keys))


@pytest.mark.parametrize(
    ("name", "area", "more"),
    [
        ("field.kml", FIELD, {}),
        ("plan_corridor_inside_fence.plan", 20_000, {}),
        ("plan_corridor_only.plan", 20_000, {}),
        ("plan_structure_scan_only.plan", 2400, {}),
        ("kml_closed_path_boundary_plus_small_polygon.kml", FIELD, {}),
        ("kml_closed_linestring.kml", FIELD, {}),
        ("kml_bare_linearring.kml", FIELD, {}),
        ("kml_undeclared_xsi_prefix.kml", FIELD, {}),
        ("kml_hole_touches_edge.kml", 27_500, {}),
        ("kmz_link_to_inner_kml.kmz", FIELD, {}),
        ("shapefile_field.shp", FIELD, {}),
        ("gpx_walked_boundary.gpx", FIELD, {}),
        ("mp_fence.waypoints", FIELD, {}),
        ("ardupilot_fence_return_point.txt", FIELD, {"units": "degrees", "order": "lat_lon"}),
        ("geojson_crs_as_string.geojson", FIELD, {}),
        ("geojson_esri_rings.json", FIELD, {}),
        ("geojson_metres_without_crs.geojson", 29_975, {"units": "metres"}),
        ("csv_two_fields_by_name.csv", 2 * FIELD, {}),
        ("csv_north_east_degrees.csv", FIELD, {"units": "degrees"}),
        ("csv_dms.csv", FIELD, {}),
        ("csv_qgis_wkt_column.csv", FIELD, {}),
        ("csv_quoted_line_break.csv", FIELD, {}),
        ("wkt_neighbouring_parcels_one_lost.wkt", 11_134, {"units": "metres"}),
    ],
)
def test_the_region_has_its_true_area(name, area, more):
    assert site(name, **more).mission.ground.area == about(area)


def test_a_zipped_shapefile_and_a_fen_are_the_field(tmp_path):
    parts = {f"a/FIELD{p.suffix.upper()}": p.read_bytes() for p in SITES.glob("shapefile_field.*")}
    fence = (SITES / "ardupilot_fence_return_point.txt").read_text()
    for name, content in (("a.zip", areas.zipped(parts)), ("a.fen", fence)):
        assert areas.load(tmp_path, name, content).mission.ground.area == about(FIELD)


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("csv_hemisphere_columns.csv", (-33.499, -70.699)),
        ("gml_latitude_first.xml", (46.2007, 9.3013)),
    ],
)
def test_the_region_is_in_its_true_place(name, place):
    found = site(name)
    assert found.mission.ground.area == about(FIELD)
    assert (found.origin.latitude, found.origin.longitude) == pytest.approx(place, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "zones"),
    [
        ("no_fly_closed_path_dropped.yaml", [400, 9900]),
        ("no_fly_circle_point_dropped.yaml", [400, math.pi * 50**2]),
        ("no_fly_file_with_distant_bad_zone.yaml", [900]),
    ],
)
def test_every_zone_is_kept_out_of(name, zones):
    mission = load_scenario(SITES / name).mission
    assert [zone.area for zone in mission.no_fly] == about(zones)
    assert mission.fence.area - mission.airspace.free.area == about(sum(zones))


def test_a_zone_in_utm_needs_its_system(tmp_path):
    name = "no_fly_utm_csv_lands_5000km_away.yaml"
    with pytest.raises(ScenarioError, match=r"no_fly\[0\].*5,143 km from the site.*`crs`"):
        load_scenario(SITES / name)
    mission = amended(tmp_path, name, lambda k: k["no_fly"][0].update(crs="EPSG:32632")).mission
    assert mission.fence.area - mission.airspace.free.area == about(9900)


def test_a_grid_in_utm_needs_its_system(tmp_path):
    name = "asc_utm_grid_misses_region.yaml"
    with pytest.raises(ScenarioError, match=r"density\.grid.*misses the site.*`crs`"):
        load_scenario(SITES / name)
    placed = amended(tmp_path, name, lambda k: k["density"]["grid"].update(crs="EPSG:32632"))
    assert (simulate(placed, 40).poses[-1, :, :2].mean(axis=0) > (30, 10)).all()


@pytest.mark.parametrize("name", ["asc_nodata_nan.yaml", "geotiff_probability.yaml"])
def test_missing_cells_are_zero(name):
    points = np.array([-75 + 72j, 25 + 72j, 75 + 72j, 75 + 30j, 75 - 50j])
    values = load_scenario(SITES / name).mission.ground.density.at(points)
    assert values == pytest.approx([0, 0.1, 0.6, 0.2, 0])


def test_degrees_are_not_taken_for_metres(tmp_path, capsys):
    table = SITES / "csv_north_east_degrees.csv"
    assert "like degrees" in refusal(capsys, "init", table, "--drones", 4, "-o", tmp_path / "a")
    assert "like degrees" in refusal(capsys, "evaluate", SITES / "region_inline_degrees.yaml")


def test_footprints_that_just_touch_keep_their_cells():
    found = evaluate(load_scenario(SITES / "evaluate_touching_footprints_cell_lost.yaml"))
    assert [agent.cell_area for agent in found.agents] == about([3500, 3500])
    assert not found.common_regions


def test_a_feature_is_chosen_by_its_title():
    assert load_scenario(SITES / "caltopo_pick_by_title.yaml").mission.ground.area == about(FIELD)


def test_a_hidden_outline_is_listed_and_marked(tmp_path, capsys):
    assert init(tmp_path, "kml_hidden_old_outline.kml").mission.ground.area == about(240_000)
    printed = capsys.readouterr()
    assert "#1 Field polygon 30,00" in " ".join(printed.out.split())
    assert "#2 Old outline hidden polygon 240,00" in " ".join(printed.out.split())
    assert "--name" in printed.err


def test_one_shape_becomes_the_region_and_another_a_zone(tmp_path):
    name = "kml_field_and_no_fly_polygon.kml"
    both = site(name)
    assert both.mission.ground.area == about(FIELD + 22_500 - 5000)
    assert "'Field' (30,00" in both.notes[0] and "'NO FLY - school' (22,5" in both.notes[0]
    mission = init(tmp_path, name, "--name", "Field", "--no-fly", "NO FLY - school").mission
    assert [mission.ground.area, *(zone.area for zone in mission.no_fly)] == about([FIELD, 22_500])


def test_two_sites_far_apart_are_listed_to_choose_from():
    with pytest.raises(ScenarioError, match=r"'Home farm' \(30,0.*'Holiday plot' \(.*--name"):
        site("kml_two_sites_far_apart.kml")
    assert site("kml_two_sites_far_apart.kml", name="Holiday plot").origin.longitude < -8


def test_an_overshoot_is_trimmed_with_a_warning():
    found = site("kml_closing_overshoot.kml")
    assert found.mission.ground.area == pytest.approx(29_980, abs=5)
    assert "by 0.3 m, which was trimmed" in found.notes[0]


def test_the_default_fence_leaves_a_way_round_a_wall(tmp_path):
    found = init(tmp_path, "plan_wall_exclusion.plan")
    assert all(drone.pose.x < found.mission.no_fly[0].bounds[0] for drone in found.mission.drones)
    assert "default fence was widened" in found.notes[0]
    summary = simulate(found, 90).summary
    assert summary["covered_fraction"] > 0.85
    assert not summary["violations"]


def test_a_survey_outside_its_fence_is_said_to_be(tmp_path, capsys):
    init(tmp_path, "plan_survey_outside_fence.plan")
    capsys.readouterr()
    main(
        ["simulate", str(tmp_path / "out.yaml"), "--duration", "0.1", "--out", str(tmp_path / "r")]
    )
    assert "the region lies outside the plan's fence" in capsys.readouterr().err
