import json
import math
import re

import pytest
import shapely
from pyproj import Transformer

from support import areas
from support.areas import AREA, HOLE, HOLE_AREA, OUTLINE, degrees, load
from support.scenarios import box
from uav_coverage import ScenarioError

RING = degrees(OUTLINE)
TEXTS = areas.texts(RING)


def region(*arguments, **more):
    return load(*arguments, **more).mission.ground.region


def assert_is_the_site(found):
    centre = shapely.Polygon(OUTLINE).centroid
    expected = shapely.Polygon([(x - centre.x, y - centre.y) for x, y in OUTLINE])
    assert found.hausdorff_distance(expected) < 0.02
    assert found.area == pytest.approx(AREA, rel=1e-5)


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("place", [(47.4, 8.5), (-33.9, -70.6), (-16.8, 179.9995), (78.2, 15.6)])
def test_every_format_gives_the_same_site_anywhere_on_earth(tmp_path, name, place):
    assert_is_the_site(region(tmp_path, name, areas.texts(degrees(OUTLINE, *place))[name]))


@pytest.mark.parametrize("name", TEXTS)
def test_encodings_line_ends_case_and_winding_change_nothing(tmp_path, name):
    text, clean = TEXTS[name], load(tmp_path, name, TEXTS[name]).fingerprint
    saved = [text.encode(code) for code in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")]
    saved += [text.upper(), text.lower()]
    saved += [text.replace("\n", end) for end in ("\r\n", "\r", "\n\n")]
    rings = (RING[::-1], [*RING, RING[0]], [RING[2], *RING[2:], *RING[:2]])
    for content in (*saved, *(areas.texts(ring)[name] for ring in rings)):
        assert load(tmp_path, name.upper(), content).fingerprint == clean


def rows(pattern, mark="."):
    return "".join(
        pattern.format(x=str(x).replace(".", mark), y=str(y).replace(".", mark)) + "\n"
        for x, y in RING
    )


@pytest.mark.parametrize(
    "text",
    [
        "LONGITUDE,LATITUDE\n" + rows("{x},{y}"),
        "sep=;\nField 7;;\n;;\nNo;Lat (°);Lng (°)\n"
        + rows("1;{y};{x}\n;;", ",")
        + "Exported by hand;;\n",
        "name\tlat_deg\tlon_deg\talt\n" + rows("a b\t{y}\t{x}\t12"),
        '"lat","lon"\n' + rows('"{y}","{x}"', ","),
        "# surveyed in May\n#,lat,lon\n" + rows("#1,{y},{x}"),
        "lat lon\n" + rows("  {y}N   {x}E"),
        "lat, lon, note\n" + rows("{y}, {x}, north gate"),
    ],
)
def test_tables_as_people_save_them(tmp_path, text):
    assert_is_the_site(region(tmp_path, "site.csv", text))


@pytest.mark.parametrize(
    ("name", "text", "setting", "settings"),
    [
        ("a.csv", rows("{y},{x}"), "units", {"units": "degrees", "order": "lat_lon"}),
        ("a.csv", "x,y\n" + rows("{x},{y}"), "units", {"units": "degrees"}),
        ("a.csv", "".join(f"{x},{y}\n" for x, y in OUTLINE), "units", {"units": "metres"}),
        ("a.wkt", areas.wkt(OUTLINE), "units", {"units": "metres"}),
    ],
)
def test_an_ambiguous_file_names_the_setting_that_decides_it(
    tmp_path, name, text, setting, settings
):
    with pytest.raises(ScenarioError, match=f"`{setting}: "):
        load(tmp_path, name, text)
    assert region(tmp_path, name, text, settings).area == pytest.approx(AREA, rel=1e-5)


def test_the_order_of_bare_columns_is_asked_for_and_an_assumption_is_said(tmp_path):
    with pytest.raises(ScenarioError, match="`order: lat_lon`"):
        load(tmp_path, "a.csv", rows("{y},{x}"), {"units": "degrees"})
    assert "read as longitude and latitude" in load(tmp_path, "a.wkt", TEXTS["site.wkt"]).notes[0]
    assert not load(tmp_path, "a.wkt", "SRID=4326;" + TEXTS["site.wkt"]).notes


def test_a_table_in_metres_stays_in_metres(tmp_path):
    site = load(tmp_path, "a.csv", "y,x\n" + "".join(f"{y},{x}\n" for x, y in OUTLINE))
    assert site.mission.ground.region.equals(shapely.Polygon(OUTLINE))
    assert site.origin is None


def test_holes_and_parts_are_kept(tmp_path):
    hole, other = degrees(HOLE), degrees(box(300, 0, 400, 50))
    old = areas.kml(RING, hole, namespace="http://earth.google.com/kml/2.0").replace(",", ", ")
    for name, content in (
        ("a.kml", old),
        ("a.kmz", areas.kmz(old, "files/Site.KML")),
        ("a.wkt", areas.wkt(RING, hole)),
    ):
        assert region(tmp_path, name, content).area == pytest.approx(AREA - HOLE_AREA, rel=1e-5)
    both = region(tmp_path, "a.json", areas.geojson([RING, hole], [other]))
    assert sorted(part.area for part in both.geoms) == pytest.approx(
        [5000, AREA - HOLE_AREA], rel=1e-5
    )
    parts = "part,lon,lat\n" + "".join(
        f"{k},{x},{y}\n" for k, ring in enumerate((RING, other)) for x, y in ring
    )
    assert region(tmp_path, "a.csv", parts).area == pytest.approx(AREA + 5000, rel=1e-5)


def test_a_projected_geojson_is_brought_back_to_the_earth(tmp_path):
    utm = Transformer.from_crs(4326, 32632, always_xy=True)
    document = json.loads(areas.geojson([list(utm.itransform(RING))]))
    document["crs"] = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32632"}}
    assert_is_the_site(region(tmp_path, "a.geojson", json.dumps(document)))


def test_a_plan_brings_its_fence_and_its_no_fly_zones(tmp_path):
    fences = [(False, degrees(HOLE)), (True, degrees(box(-200, -200, 200, 200)))]
    circles = [(False, degrees([(100, -50)])[0], 20)]
    mission = load(tmp_path, "a.plan", areas.plan(RING, fences, circles)).mission
    assert (mission.ground.area, mission.fence.area) == pytest.approx((AREA, 400**2), rel=1e-5)
    square, circle = (zone.area for zone in mission.no_fly)
    assert square == pytest.approx(HOLE_AREA, rel=1e-5)
    assert 1 <= circle / (math.pi * 400) < 1.001
    without_survey = load(tmp_path, "a.plan", areas.plan(None, fences, circles)).mission
    assert without_survey.ground.area == pytest.approx(400**2, rel=1e-5)
    assert len(without_survey.no_fly) == 2


def test_fence_and_no_fly_files_share_the_regions_map(tmp_path):
    (tmp_path / "fence.wkt").write_text(areas.wkt(degrees(box(-200, -200, 200, 200))))
    (tmp_path / "zones.kml").write_text(areas.kml(degrees(HOLE), name="Mast"), encoding="utf-8")
    more = {"origin": {"latitude": 47.4, "longitude": 8.5}, "fence": {"file": "fence.wkt"}}
    zones = [{"file": "zones.kml", "name": "Mast"}]
    mission = load(tmp_path, "a.kml", TEXTS["site.kml"], no_fly=zones, **more).mission
    assert mission.fence.bounds == pytest.approx((-200, -200, 200, 200), abs=1e-3)
    assert mission.no_fly[0].bounds == pytest.approx((-100, -60, -60, -20), abs=1e-3)
    with pytest.raises(ScenarioError, match=r"no_fly\[0\].file: .*did you mean 'Mast'"):
        load(tmp_path, "a.kml", TEXTS["site.kml"], no_fly=[zones[0] | {"name": "mas"}])
    with pytest.raises(ScenarioError, match="set `origin`"):
        load(tmp_path, "a.wkt", areas.wkt(OUTLINE), {"units": "metres"}, no_fly=zones)


ENTITIES = '<!DOCTYPE k [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><kml>&b;</kml>'
WRONG = {
    "crossing.kml": (
        areas.kml(degrees([(-9, -9), (9, 9), (9, -9), (-9, 9)])),
        "crosses itself at latitude 47.4000000, longitude 8.5000000",
    ),
    "entities.kml": (ENTITIES, "XML entities"),
    "bomb.kmz": (areas.kmz(" " * 33_000_000), "unpacks to more than"),
    "cut.kmz": (areas.kmz(TEXTS["site.kml"])[:99], "not a readable KMZ"),
    "deep.kml": ("<a>" * 10**5, "nested deeper"),
    "deep.json": ("[" * 10**5, "nested deeper"),
    "deep.wkt": ("GEOMETRYCOLLECTION(" * 10**5, "nested deeper"),
    "many.csv": ("x,y\n" + "1,2\n" * 700_000, "limit"),
    "path.kml": (TEXTS["site.kml"].replace("Polygon", "Track"), "no polygon"),
    "nan.json": (areas.geojson([[[math.nan, 1], *RING]]), "NaN"),
    "swapped.json": (areas.geojson([[[y, x + 100] for x, y in RING]]), "swapped"),
    "slip.csv": (TEXTS["site.csv"] + "47.4O,8.5\n", "line 7: '47.4O' is not a number"),
    "error.csv": (TEXTS["site.csv"] + "#DIV/0!,8.5\n", "'#DIV/0!' is not a number"),
    "total.csv": ("n,x,y\n1,0,0\n2,9,0\n3,9,9\nTotal,18,9\n", "line 5 is a total"),
    "marks.csv": ("x;y\n1.234;5,5\n9;9\n0;9\n", "mixes decimal marks"),
    "split.csv": ("lat,lon\n" + rows("{y},{x}", ","), "more cells than the header"),
    "empty.plan": (" \n", "is empty"),
    "site.dwg": ("?", "no known kind"),
    "site.shp": ("?", "not a shapefile"),
    "site.gpkg": ("?" * 999, "not a readable GeoPackage"),
    "photos.zip": (areas.zipped({"a.jpg": "?"}), "no area file in it"),
    "short.waypoints": (areas.waypoints(*[(5001, 4, RING[0])] * 3), "line 2: a polygon lacks"),
    "comma.gpx": (TEXTS["site.gpx"].replace('lat="47.', 'lat="47,', 1), "not a pair of numbers"),
    "huge.fen": (TEXTS["site.fen"] + "-1e308\t8.5\n", "absurdly large"),
    "open.gpx": (areas.gpx(RING), "ends are 200 m apart"),
    "curved.json": (TEXTS["esri.json"].replace("rings", "curveRings"), "curved edges"),
    "system.gml": (areas.gml(RING, "EPSG:99999"), "is unknown"),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_file_is_refused_with_its_name_and_the_cause(tmp_path, name):
    content, cause = WRONG[name]
    with pytest.raises(
        ScenarioError, match=f"site.yaml: region.file: {name}: .*{re.escape(cause)}"
    ):
        load(tmp_path, name, content)
