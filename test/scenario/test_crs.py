import numpy as np
import pytest
from pyproj import CRS

from uav_coverage import ScenarioError
from uav_coverage.scenario.crs import system


@pytest.mark.parametrize(
    "name",
    [
        "EPSG:32632",
        "epsg 32632",
        "32632",
        "32632.0",
        "+init=epsg:32632",
        "urn:ogc:def:crs:EPSG::32632",
        "URN:X-OGC:DEF:CRS:EPSG:6.6:32632",
        "http://www.opengis.net/def/crs/EPSG/0/32632",
        "http://www.opengis.net/gml/srs/epsg.xml#32632",
        "https://spatialreference.org/ref/epsg/32632/proj4/",
        "+proj=utm +zone=32 +datum=WGS84",
        "WGS 84 / UTM zone 32N",
        pytest.param(CRS(32632).to_wkt("WKT1_ESRI"), id="prj"),
    ],
)
def test_every_spelling_names_the_same_system(name):
    # The zone's central meridian crosses the equator at an easting of 500 km.
    assert system(name).to_degrees(np.array([[500e3, 0]]))[0] == pytest.approx([9, 0])


@pytest.mark.parametrize("name", ["foo", "UTM", "EPSG:99999", "EPSG:5703", "EPSG:4978"])
def test_no_system_is_guessed(name):
    with pytest.raises(ScenarioError, match="is unknown"):
        system(name)


@pytest.mark.parametrize("name", ["+proj=longlat +ellps=bessel +nadgrids=./a.gsb", "+init=./a:1"])
def test_a_system_may_not_name_a_file(name):
    with pytest.raises(ScenarioError, match="needs another file"):
        system(name)
