"""Shapefiles, GeoPackages, archives and declared systems."""

import json
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing

import fiona
import pytest

from support import areas
from support.areas import AREA, HOLE, HOLE_AREA, OUTLINE, degrees, load, projected
from support.scenarios import DATA, box, keys
from uav_coverage import ScenarioError, load_scenario

RING, GAP, OTHER = degrees(OUTLINE), degrees(HOLE), degrees(box(300, 0, 400, 50))


def write(path, *polygons, code=2056, layer=None):
    driver = "GPKG" if layer else "ESRI Shapefile"
    schema = {"geometry": "Polygon", "properties": {"FIELD_NAME": "str"}}
    options = {"layer": layer, "crs": f"EPSG:{code}", "encoding": "utf-8"}
    with fiona.open(str(path), "w", driver, schema, **options) as file:
        for number, rings in enumerate(polygons):
            closed = [projected([*ring, ring[0]], code) for ring in rings]
            geometry = {"type": "Polygon", "coordinates": closed}
            file.write({"geometry": geometry, "properties": {"FIELD_NAME": f"Süd {number}"}})
    return path


def area(path, **more):
    found = load_scenario(keys(region={"file": str(path), **more}))
    assert (found.origin.latitude, found.origin.longitude) == pytest.approx((47.4, 8.5), abs=0.005)
    return pytest.approx(found.mission.ground.area, rel=1e-4)


def test_a_shapefile_has_its_names_holes_and_system(tmp_path):
    path = write(tmp_path / "a.shp", [RING, GAP], [OTHER])
    assert area(path) == AREA - HOLE_AREA + 5000
    assert area(path, name="Süd 1", crs="EPSG:2056") == 5000
    with pytest.raises(ScenarioError, match=r"declares 'CH1903.*but crs says 'WGS 84 / UTM"):
        area(path, crs="EPSG:32632")
    for suffix in (".prj", ".shx", ".dbf"):
        path.with_suffix(suffix).unlink()
    with pytest.raises(ScenarioError, match="set `crs`"):
        area(path)
    assert area(path, crs=2056) == AREA - HOLE_AREA + 5000


@pytest.mark.parametrize("suffix", [".shp", ".shx", ".dbf"])
def test_a_shapefile_that_is_cut_short_loses_no_shape_in_silence(tmp_path, suffix):
    path = write(tmp_path / "a.shp", [RING], [OTHER])
    part = path.with_suffix(suffix)
    part.write_bytes(part.read_bytes()[:-8])
    with pytest.raises(ScenarioError, match=r"cut short|not a readable shapefile"):
        area(path)


def test_every_layer_counts_in_its_own_system(tmp_path):
    path = write(tmp_path / "a.gpkg", [RING], layer="fields")
    write(path, [OTHER], code=3857, layer="yards")
    assert (area(path), area(path, name="yards")) == (AREA + 5000, 5000)
    write(tmp_path / "b.shp", [RING])
    write(tmp_path / "c.shp", [OTHER], code=4326)
    members = {part.name: part.read_bytes() for part in tmp_path.glob("[bc].*")}
    (tmp_path / "d.zip").write_bytes(areas.zipped(members | {"__MACOSX/._b.shp": "?"}))
    assert area(tmp_path / "d.zip") == AREA + 5000


def test_a_layer_that_is_a_query_is_never_run(tmp_path):
    path = write(tmp_path / "a.gpkg", [RING], layer="fields")
    write(path, [OTHER], layer="endless")
    with closing(sqlite3.connect(path)) as database:
        database.executescript(
            "DROP TABLE endless; CREATE VIEW endless AS WITH RECURSIVE n(fid) AS "
            "(SELECT 1 UNION ALL SELECT fid + 1 FROM n) SELECT fid, NULL AS geom FROM n"
        )
    (note,) = load_scenario(keys(region={"file": str(path)})).notes
    assert "'endless' (a layer that is a query" in note


@pytest.mark.parametrize(
    "crs",
    [
        32632,
        {"type": "EPSG", "properties": {"code": 32632}},
        {"type": "link", "properties": {"href": "https://example.invalid/ref/epsg/32632/"}},
        {"wkid": 32632},
    ],
)
def test_a_geojson_crs_counts_on_the_file_or_on_a_geometry(tmp_path, crs):
    geometry = {"type": "Polygon", "coordinates": [projected(RING)]}
    for document in ({"crs": crs, "features": [geometry]}, {"geometry": geometry | {"crs": crs}}):
        (tmp_path / "a.json").write_text(json.dumps(document))
        assert area(tmp_path / "a.json") == AREA


@pytest.mark.parametrize(
    ("system", "rows"),
    [
        ("EPSG:4326", RING),
        ("urn:ogc:def:crs:OGC:1.3:CRS84", RING),
        ("http://www.opengis.net/def/crs/EPSG/0/4258", [p[::-1] for p in RING]),
        ("urn:ogc:def:crs:EPSG::25832", projected(RING, 25832)),
        ("urn:ogc:def:crs:EPSG::3035", [p[::-1] for p in projected(RING, 3035)]),
    ],
)
def test_gml_has_the_order_of_axes_that_its_srs_name_implies(tmp_path, system, rows):
    (tmp_path / "a.gml").write_text(areas.gml(rows, system), encoding="utf-8")
    assert area(tmp_path / "a.gml") == AREA


def test_esri_rings_are_holes_or_parts_by_where_they_lie(tmp_path):
    rings = (projected(ring, 3857) for ring in (GAP, OTHER, RING))
    (tmp_path / "a.json").write_text(areas.esri(*rings, wkid=102100), encoding="utf-8")
    assert area(tmp_path / "a.json") == AREA - HOLE_AREA + 5000


def test_a_walk_with_a_pause_that_ends_short_is_one_outline(tmp_path):
    found = load(tmp_path, "a.gpx", areas.gpx(RING[:2], RING[2:] + degrees([(-150, -94)])))
    assert found.mission.ground.area == pytest.approx(AREA, rel=1e-4)
    assert "its ends are 6 m apart, and were joined" in found.notes[0]


def test_a_flight_over_a_field_is_no_outline(tmp_path):
    flight = degrees([(-99, -90), (99, 0), (99, -90), (-99, 0), (-99, -90)])
    text = areas.placemarks(("Field", "Polygon", RING), ("Flight", "LineString", flight))
    found = load(tmp_path, "a.kml", text)
    assert found.mission.ground.area == pytest.approx(AREA, rel=1e-4)
    assert "passed over 'Flight' (a path that crosses itself)" in found.notes[0]


def links(*targets):
    each = (f"<NetworkLink><Link><href>{name}</href></Link></NetworkLink>" for name in targets)
    return f"<kml><Document>{''.join(each)}</Document></kml>"


def test_links_inside_an_archive_are_followed_once(tmp_path):
    members = {
        "doc.kml": links("Files\\a%20b.kml"),
        "files/a b.kml": links("../doc.kml", "c.kmz", "d.kml"),
        "files/c.kmz": areas.kmz(areas.kml(RING)),
        "files/d.kml": areas.kml(OTHER),
    }
    (tmp_path / "a.kmz").write_bytes(areas.zipped(members))
    assert area(tmp_path / "a.kmz") == AREA + 5000


def test_the_size_limit_holds_for_all_of_an_archive(tmp_path):
    half = f"<kml>{' ' * 17_000_000}</kml>"
    members = {"doc.kml": links("a.kml", "b.kmz"), "a.kml": half, "b.kmz": areas.kmz(half)}
    with pytest.raises(ScenarioError, match="unpacks to more than the limit"):
        load(tmp_path, "a.kmz", areas.zipped(members))


def test_no_file_opens_a_url_or_another_file(tmp_path):
    other = tmp_path / "other.kml"
    other.write_text(areas.kml(RING), encoding="utf-8")
    with socket.create_server(("127.0.0.1", 0)) as server:
        url = f"http://127.0.0.1:{server.getsockname()[1]}/a"
        layer = (
            "<OGRVRTDataSource><OGRVRTLayer name='a'>"
            f"<SrcDataSource>/vsicurl/{url}</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>"
        )
        crs = {"type": "link", "properties": {"href": url}}
        for name, content, cause in (
            ("a.kml", links(url, "other.kml"), f"{url}.*other.kml.*never followed"),
            ("a.kmz", areas.kmz(links(url, "../other.kml", other)), "never followed"),
            ("a.json", json.dumps(json.loads(areas.geojson([RING])) | {"crs": crs}), "is unknown"),
            ("a.gpkg", layer, "not a readable GeoPackage"),
            ("a.zip", areas.zipped({"a.shp": layer}), "not a shapefile"),
        ):
            with pytest.raises(ScenarioError, match=cause):
                load(tmp_path, name, content)
        (tmp_path / "a.tif").write_text(
            "<VRTDataset rasterXSize='1' rasterYSize='1'><VRTRasterBand><SimpleSource>"
            f"<SourceFilename>/vsicurl/{url}</SourceFilename></SimpleSource></VRTRasterBand>"
            "</VRTDataset>"
        )
        with pytest.raises(ScenarioError, match="not a readable raster"):
            load_scenario(keys(density={"grid": {"file": str(tmp_path / "a.tif")}}))
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_gdal_is_loaded_only_for_the_files_that_need_it():
    code = (
        "import sys, uav_coverage; uav_coverage.load_scenario(sys.argv[1]);"
        "print({'fiona', 'rasterio'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", code, DATA / "sites" / "asc_nodata_nan.yaml"]
    assert subprocess.check_output(command, text=True).strip() == "set()"
