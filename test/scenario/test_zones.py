"""No-fly files: nothing near the site is lost, and nothing far from it is kept."""

import json
import math

import pytest

from support import areas
from support.areas import HOLE, HOLE_AREA, OUTLINE, degrees
from support.scenarios import box, keys
from uav_coverage import ScenarioError, load_scenario

ORIGIN = {"latitude": 47.4, "longitude": 8.5}
BARN = ("Barn", "Polygon", degrees(HOLE))
CROSSED = [(0, 0), (90, 90), (90, 0), (0, 90)]


def site(**more):
    return load_scenario(keys(origin=ORIGIN, region={"polygon": OUTLINE}, **more))


def with_zones(folder, file, text, **settings):
    (folder / file).write_text(text, encoding="utf-8")
    return site(no_fly={"file": str(folder / file), **settings})


def sizes(scenario):
    return pytest.approx([zone.area for zone in scenario.mission.no_fly], rel=1e-3)


def east(points, by):
    return degrees([(x + by, y) for x, y in points])


@pytest.mark.parametrize(
    ("tag", "points", "cause"),
    [
        ("Point", [(0, 0)], "a point with no radius"),
        ("LineString", box(0, 0, 90, 90), "ends are 90 m apart"),
        ("Polygon", CROSSED, "crosses itself"),
        ("Polygon", [(0, 0), (9, 9)], "has no area"),
    ],
)
def test_an_unusable_shape_is_an_error_nearby_and_a_note_far_off(tmp_path, tag, points, cause):
    near, far = (areas.placemarks(BARN, ("Mast", tag, east(points, by))) for by in (500, 5000))
    with pytest.raises(ScenarioError, match=f"'Mast'.*{cause}"):
        with_zones(tmp_path, "a.kml", near)
    assert sizes(with_zones(tmp_path, "a.kml", near, name="Barn")) == [HOLE_AREA]
    found = with_zones(tmp_path, "a.kml", far)
    assert sizes(found) == [HOLE_AREA]
    assert "more than 1 km from the site: 'Mast'" in found.notes[0]


def test_a_pin_inside_a_zone_is_only_noted(tmp_path):
    text = areas.placemarks(BARN, ("Label", "Point", degrees([(-80, -40)])))
    assert "passed over 'Label'" in with_zones(tmp_path, "a.kml", text).notes[0]


def test_a_link_may_hide_zones(tmp_path):
    link = "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink></Document>"
    with pytest.raises(ScenarioError, match=r"'more\.kml' may be near the site"):
        with_zones(tmp_path, "a.kml", areas.placemarks(BARN).replace("</Document>", link))


def test_a_zone_counts_though_all_its_vertices_are_far_off(tmp_path):
    around = ("Airport", "Polygon", degrees(box(-9000, -9000, 9000, 9000)))
    antipode = ("Islands", "Polygon", box(-175, -50, -168, -44))
    found = with_zones(tmp_path, "a.kml", areas.placemarks(around, antipode))
    assert sizes(found) == [18_000**2]
    assert "the region lies in no-fly zones" in found.notes


AT = degrees([(0, 3000)])[0]
POINT = {"type": "Point", "coordinates": AT}
CIRCLES = {
    "unit.json": {"properties": {"Radius": "2.5 km"}, "geometry": POINT},
    "heading.json": {"properties": {"radius_nm": 2500 / 1852}, "geometry": POINT},
    "ed318.json": {"geometry": POINT | {"extent": {"subType": "Circle", "radius": 2500}}},
    "ed269.json": {
        "geometry": [{"horizontalProjection": {"type": "Circle", "center": AT, "radius": 2500}}]
    },
    "esri.json": {"attributes": {"RADIUS": 2500}, "geometry": {"x": AT[0], "y": AT[1]}},
    "a.kml": areas.placemarks(("a", "Point", [AT])).replace(
        "<Point>",
        '<ExtendedData><Data name="radius"><value>2500</value></Data></ExtendedData><Point>',
    ),
    "a.csv": f"name,lat,lon,Radius (km)\nMast,{AT[1]},{AT[0]},2.5\n",
    "wkt.csv": f"radius;shape\n2500;POINT ({AT[0]} {AT[1]})\n",
    "a.gpx": f'<gpx><wpt lat="{AT[1]}" lon="{AT[0]}"><radius>2500</radius></wpt></gpx>',
    "a.gml": '<Curve srsName="EPSG:4326"><segments><CircleByCenterPoint>'
    f'<pos>{AT[0]} {AT[1]}</pos><radius uom="km">2.5</radius>'
    "</CircleByCenterPoint></segments></Curve>",
    "a.waypoints": areas.waypoints((5004, 2500, AT)),
}


@pytest.mark.parametrize("name", CIRCLES)
def test_a_circle_counts_by_its_rim_in_every_format(tmp_path, name):
    text = CIRCLES[name] if isinstance(CIRCLES[name], str) else json.dumps([CIRCLES[name]])
    found = with_zones(tmp_path, name, text)
    assert sizes(found) == [math.pi * 2500**2]
    assert found.mission.no_fly[0].centroid.coords[0] == pytest.approx((0, 3000), abs=0.01)


def test_a_radius_that_cannot_be_read_may_reach_the_site(tmp_path):
    text = json.dumps({"properties": {"radius": "1,500"}, "geometry": POINT})
    with pytest.raises(ScenarioError, match="a radius must be a length"):
        with_zones(tmp_path, "a.json", text)
    with pytest.raises(ScenarioError, match="mixes decimal marks"):
        with_zones(tmp_path, "a.csv", "lat;lon;radius\n47,42;8,5;1.500\n")


def test_of_a_national_file_only_the_zones_nearby_are_kept(tmp_path):
    far = [[east(HOLE, 30e3 * k)] for k in range(-60, 61) if k]
    found = with_zones(tmp_path, "a.json", areas.geojson(*far, [[["?", 1], *far[0][0]]]))
    assert not found.mission.no_fly
    assert "no zone near the site; the nearest is about 29." in found.notes[0]
    found = with_zones(tmp_path, "a.json", areas.geojson(*far, [degrees(HOLE)]))
    assert sizes(found) == [HOLE_AREA]


@pytest.mark.parametrize(
    ("name", "text", "settings", "cause"),
    [
        ("a.wkt", areas.wkt(areas.projected(degrees(HOLE))), {"units": "metres"}, "as was assumed"),
        ("a.wkt", areas.wkt([p[::-1] for p in degrees(HOLE)]), {}, "were swapped"),
        ("a.json", areas.geojson([[p[::-1] for p in degrees(HOLE)]]), {}, "were swapped"),
        ("a.json", areas.geojson([box(20, 60, 40, 80)]), {}, "as was assumed"),
        ("a.json", areas.geojson([areas.projected(degrees(HOLE))]), {}, "not on the Earth"),
        ("a.wkt", areas.wkt(degrees(HOLE)), {"units": "metres"}, "look like degrees"),
        ("a.wkt", areas.wkt(degrees(HOLE)), {"crs": "EPSG:32632"}, "look like degrees"),
    ],
)
def test_zones_in_the_wrong_coordinates_are_refused(tmp_path, name, text, settings, cause):
    with pytest.raises(ScenarioError, match=cause):
        with_zones(tmp_path, name, text, **settings)


def test_an_inline_zone_may_be_in_any_system_but_must_say_so():
    circle = {"circle": {"center": [8.5, 47.4], "radius": 20}}
    with pytest.raises(ScenarioError, match=r"no_fly\[0\]: .*look like degrees"):
        site(no_fly=circle)
    utm = {"polygon": areas.projected(degrees(HOLE)), "crs": 32632}
    zones = site(no_fly=[circle | {"units": "degrees"}, circle | {"units": "metres"}, utm])
    centres = [complex(*zone.centroid.coords[0]) for zone in zones.mission.no_fly]
    assert centres == pytest.approx([0, 8.5 + 47.4j, -80 - 40j], abs=1e-3)


def test_an_overshoot_stays_in_a_zone(tmp_path):
    ring = [(0, 0), (90, 0), (90, 90), (0, 90), (1, -1)]
    found = with_zones(tmp_path, "a.kml", areas.placemarks(("a", "Polygon", degrees(ring))))
    assert found.mission.no_fly[0].bounds == pytest.approx((0, -1, 90, 90), abs=1e-3)
