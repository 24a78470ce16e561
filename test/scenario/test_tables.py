"""Coordinates and outlines in tables, as people write them."""

import pytest

from support import areas
from support.areas import AREA, OUTLINE, degrees, load, sexagesimal
from support.scenarios import box
from uav_coverage import ScenarioError

PLACE = (-33.5, -70.7)
RING, OTHER = degrees(OUTLINE, *PLACE), degrees(box(300, 0, 400, 50), *PLACE)
SPLIT = "{d},{m},{s:.5f},{letter}"


def assert_is_the_site(found):
    assert found.mission.ground.area == pytest.approx(AREA, rel=1e-4)
    assert (found.origin.latitude, found.origin.longitude) == pytest.approx(PLACE, abs=1e-3)


@pytest.mark.parametrize("header", ["lat;lon\n", "North;East\n", ""])
@pytest.mark.parametrize(
    "form",
    [
        "{d}° {m}′ {s:.5f}″ {letter}",
        "{letter}{d}º{m}'{s:.5f}''",
        "{d} {m} {s:.5f} {letter}",
        "{d}:{m}:{s:.5f}{letter}",
        "{d}d{m}m{s:.5f}s{letter}",
        "-{d}°{m}'{s:.5f}\"",
    ],
)
def test_degrees_minutes_and_seconds(tmp_path, header, form):
    rows = "".join(f"{sexagesimal(y, 'NS', form)};{sexagesimal(x, 'EW', form)}\n" for x, y in RING)
    settings = {} if header or "letter" in form else {"order": "lat_lon"}
    assert_is_the_site(load(tmp_path, "a.csv", header + rows, settings))
    assert_is_the_site(load(tmp_path, "a.csv", header + rows.replace(".", ","), settings))


def minutes(angle, digits):
    return f"{int(-angle):0{digits}d}{-angle % 1 * 60:09.6f}"


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("lat,lat_dir,lon,lon_dir", lambda x, y: f"{-y},S,{-x},W"),
        ("N/S,Latitude,E/W,Longitude", lambda x, y: f"south,{-y},west,{-x}"),
        ("lat,lon,hemisphere", lambda x, y: f"{-y},{-x},SW"),
        ("lat,,lon,", lambda x, y: f"{minutes(y, 2)},S,{minutes(x, 3)},W"),
        ("Latitude (°S),Longitude (°W)", lambda x, y: f"{-y},{-x}"),
        ("South (deg),West (deg)", lambda x, y: f"{-y},{-x}"),
        ("Latitude (N/S),Longitude (E)", lambda x, y: f"{y},{x}"),
        ("lat,lon", lambda x, y: f"S {-y},W {-x}"),
        ("lat,lon", lambda x, y: f"{minutes(y, 2)}S,{minutes(x, 3)}W"),
        (
            "LatDeg,LatMin,LatSec,NS,lon_d,lon_m,lon_s,EW",
            lambda x, y: f"{sexagesimal(y, 'NS', SPLIT)},{sexagesimal(x, 'EW', SPLIT)}",
        ),
        ("lat,lon,flooded", lambda x, y: f"{y},{x},N"),
        ("", lambda x, y: f"{-x},W,{-y},S"),
        ("lat,lon,note", lambda x, y: f'{y},{x},"'),
        ("a,lat,lon,b", lambda x, y: f'"one\n\n""two""",{y},{x},"3,\n4"'),
    ],
)
def test_hemispheres_and_notes(tmp_path, header, row):
    text = "\n".join([header, *(row(x, y) for x, y in RING)])
    assert_is_the_site(load(tmp_path, "a.csv", text))


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("70.7W,33.5S", "'33.5S' is no longitude"),
        ("33°61'S,70°42'W", "is not degrees, minutes and seconds"),
    ],
)
def test_an_impossible_angle_is_refused(tmp_path, row, cause):
    with pytest.raises(ScenarioError, match=f"line 2: .*{cause}"):
        load(tmp_path, "a.csv", f"lat,lon\n{row}\n1,1\n2,1\n")


def test_signs_may_not_contradict_a_hemisphere(tmp_path):
    with pytest.raises(ScenarioError, match="both signs under W"):
        load(tmp_path, "a.csv", "lat,lon (W)\n51,0.001\n51,-0.001\n51.001,0\n")


def two_fields(heading, only_first=False):
    rows = (
        f"{'' if k and only_first else name},{y},{x}\n"
        for name, ring in (("A", RING), ("B", OTHER))
        for k, (x, y) in enumerate(ring)
    )
    return f"{heading},lat,lon\n" + "".join(rows)


@pytest.mark.parametrize("text", [*map(two_fields, ("Name", "zone_id")), two_fields("Field", True)])
def test_a_column_of_names_separates_outlines(tmp_path, text):
    assert load(tmp_path, "a.csv", text).mission.ground.area == pytest.approx(AREA + 5000, rel=1e-4)
    assert_is_the_site(load(tmp_path, "a.csv", text, {"name": "A"}))


def test_a_column_that_may_separate_outlines_is_asked_about(tmp_path):
    with pytest.raises(ScenarioError, match="does the column 'Schlag' separate outlines"):
        load(tmp_path, "a.csv", two_fields("Schlag"))


def test_names_of_vertices_separate_nothing(tmp_path):
    rows = "".join(f"P{k},{k},{500 + k // 3},{y},{x}\n" for k, (x, y) in enumerate(RING))
    assert_is_the_site(load(tmp_path, "a.csv", "name,id,alt,lat,lon\n" + rows))


def test_a_projected_table_takes_its_system_from_a_key_or_a_prj(tmp_path):
    rows = areas.projected(RING, 32719)
    text = "X,Y\n" + "".join(f"{x},{y}\n" for x, y in rows)
    assert_is_the_site(load(tmp_path, "a.csv", text, {"crs": "EPSG:32719"}))
    bare = "".join(f"{y} {x}\n" for x, y in rows)
    assert_is_the_site(load(tmp_path, "a.txt", bare, {"crs": 32719, "order": "lat_lon"}))
    with pytest.raises(ScenarioError, match="far outside the area"):
        load(tmp_path, "a.txt", bare, {"crs": 32719})
    (tmp_path / "a.PRJ").write_text(areas.prj(32719))
    assert_is_the_site(load(tmp_path, "a.csv", text))
    # A scenario whose pads are in the file's own numbers has that grid as its map.
    on_the_grid = load(tmp_path, "a.csv", text, agents=[{"name": "a", "pose": [*rows[0], 0, 0]}])
    assert on_the_grid.origin is None
