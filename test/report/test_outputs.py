import json
from xml.etree import ElementTree

import numpy as np
import pytest
import shapely
from mcap.reader import make_reader
from mcap_ros2.decoder import DecoderFactory
from pyproj import Transformer

from support.scenarios import scenario
from uav_coverage import ScenarioError, simulate

TITLE = "<b>A & B</b> ]]> “Süd”"
KML = "{http://www.opengis.net/kml/2.2}"


@pytest.fixture(scope="module", params=[(47.4, 8.5), (-16.8, 179.9995)], ids=["alps", "date line"])
def flight(request, tmp_path_factory):
    origin = dict(zip(("latitude", "longitude"), request.param, strict=True))
    return simulate(
        scenario(origin=origin, title=TITLE), 3, out=tmp_path_factory.mktemp("out"), record=True
    )


def on_map(flight, shape):
    origin = flight.scenario.origin
    local = f"+proj=aeqd +lat_0={origin.latitude} +lon_0={origin.longitude} +ellps=WGS84"
    project = Transformer.from_crs("+proj=longlat +ellps=WGS84", local).transform
    return shapely.transform(shape, lambda xy: np.transpose(project(*xy.T.tolist())))


def assert_read_back(flight, shapes):
    assert len(shapes) == 6
    for index, agent in enumerate(flight.last.agents):
        expected = {
            "position": shapely.Point(agent.pose[:2]),
            "footprint": agent.footprint,
            "track": shapely.LineString(flight.poses[:, index, :2]),
        }
        for kind, shape in expected.items():
            found = on_map(flight, shapes[agent.name, kind])
            assert shape.buffer(0.005).covers(found)
            assert found.buffer(0.005).covers(shape)


def test_geojson_reads_back(flight):
    document = json.loads((flight.out / "flight.geojson").read_text(encoding="utf-8"))
    shapes = {
        (f["properties"]["name"], f["properties"]["kind"]): shapely.geometry.shape(f["geometry"])
        for f in document["features"]
    }
    assert document["name"] == TITLE
    assert_read_back(flight, shapes)
    for part in shapely.get_parts(list(shapes.values())):
        west, _, east, _ = part.bounds
        assert -180 <= west <= east <= min(west + 0.01, 180)
        assert part.geom_type != "Polygon" or part.exterior.is_ccw


def test_kml_reads_back(flight):
    root, shapes = ElementTree.parse(flight.out / "flight.kml"), {}
    for placemark in root.iter(f"{KML}Placemark"):
        points = [
            list(map(float, p.split(",")))[:2]
            for p in placemark.findtext(f".//{KML}coordinates").split()
        ]
        kind = placemark.findtext(f".//{KML}Data[@name='kind']/{KML}value")
        build = {
            "position": shapely.Point,
            "footprint": shapely.Polygon,
            "track": shapely.LineString,
        }[kind]
        shapes[placemark.findtext(f"{KML}name"), kind] = build(points)
    assert root.findtext(f"{KML}Document/{KML}name") == TITLE
    assert_read_back(flight, shapes)


def test_an_independent_reader_opens_the_bag(flight):
    with (flight.out / "bag" / "bag.mcap").open("rb") as file:
        reader, heard = make_reader(file, decoder_factories=[DecoderFactory()]), {}
        assert reader.get_header().profile == "ros2"
        for _, channel, _, message in reader.iter_decoded_messages():
            heard.setdefault(channel.topic, []).append(message)
    poses = [(m.pose.position.x, m.pose.position.y, m.pose.position.z) for m in heard["/uav2/pose"]]
    assert poses == pytest.approx(flight.poses[:, 1, :3])
    assert [m.data for m in heard["/coverage/objective"]] == pytest.approx(flight.objective)
    assert len(heard["/coverage/markers"]) == 4
    assert {"cells", "drones", "trails"} <= {m.ns for m in heard["/coverage/markers"][-1].markers}
    assert (flight.out / "bag" / "metadata.yaml").exists()


def test_a_failed_run_leaves_earlier_results_and_a_good_one_replaces_them(tmp_path):
    def contents():
        return {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}

    simulate(scenario(), 0.2, out=tmp_path, record=True)
    before = contents()
    with pytest.raises(ZeroDivisionError):
        simulate(
            scenario(), 1, out=tmp_path, record=True, on_step=lambda time: time > 0.5 and 1 / 0
        )
    assert contents() == before
    simulate(scenario(), 0.4, out=tmp_path, record=True)
    assert contents().keys() == before.keys()
    assert json.loads((tmp_path / "summary.json").read_text())["duration"] == 0.4


def test_a_folder_that_is_no_bag_is_not_replaced(tmp_path):
    (tmp_path / "bag").mkdir()
    with pytest.raises(ScenarioError, match="not a rosbag"):
        simulate(scenario(), 1, out=tmp_path, record=True)
    assert [path.name for path in tmp_path.iterdir()] == ["bag"]
