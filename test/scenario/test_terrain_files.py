"""Elevation rasters as users download them."""

import numpy as np
import pyproj
import pytest
import rasterio
from rasterio.transform import from_origin

from support.scenarios import keys
from uav_coverage import ScenarioError, load_scenario, simulate

ORIGIN = {"latitude": 46.5, "longitude": 9.5}
TO_MAP = "+proj=aeqd +lat_0=46.5 +lon_0=9.5 +datum=WGS84"
POINTS = np.array([0, 200, 100 + 100j, 60 + 170j, 150 + 20j])


def hill(points):
    return 1200 + 55 * np.exp(-0.5 * np.abs((points - (120 + 90j)) / 70) ** 2)


def geotiff(path, crs, cell, scale=1.0, unit=None, change=lambda values: values):
    x, y = pyproj.Transformer.from_crs(TO_MAP, crs, always_xy=True).transform(100, 100)
    steps = cell * (np.arange(120) - 59.5)
    own = np.meshgrid(x + steps, y - steps)
    east, north = pyproj.Transformer.from_crs(crs, TO_MAP, always_xy=True).transform(*own)
    place = {"crs": crs, "transform": from_origin(x - 60 * cell, y + 60 * cell, cell, cell)}
    with rasterio.open(
        path, "w", "GTiff", 120, 120, 1, dtype="float32", nodata=-9999, **place
    ) as file:
        file.write(change(hill(east + 1j * north) / scale).astype("float32"), 1)
        file.units = (unit,) if unit else file.units
    return {"file": str(path)}


def site(terrain):
    return load_scenario(keys((10, 10, 0, 0), (20, 10, 0, 0), origin=ORIGIN, terrain=terrain))


def heights(terrain):
    found = site(terrain).mission.terrain
    return found.height(POINTS) + found.plane


def test_the_same_ground_in_degrees_and_in_utm_gives_the_same_flight(tmp_path):
    files = (
        geotiff(tmp_path / "a.tif", "EPSG:4326", 1e-4),
        geotiff(tmp_path / "b.tif", "EPSG:32632", 10),
    )
    for file in files:
        assert heights(file) == pytest.approx(hill(POINTS), abs=0.3)
    degrees, utm = (simulate(site(file), 30).poses for file in files)
    assert np.abs(degrees - utm)[..., :3].max() < 10


@pytest.mark.parametrize(
    ("unit", "stated"), [("ft", {}), (None, {"units": "feet"}), (None, {"heights": "feet"})]
)
def test_heights_in_feet_are_converted(unit, stated, tmp_path):
    file = geotiff(tmp_path / "a.tif", "EPSG:32632", 10, 0.3048, unit)
    assert heights(file | stated) == pytest.approx(hill(POINTS), abs=0.3)


def test_a_raster_in_feet_must_say_what_its_heights_are_in_and_not_be_contradicted(tmp_path):
    with pytest.raises(ScenarioError, match="laid out in feet"):
        site(geotiff(tmp_path / "a.tif", "+proj=utm +zone=32 +datum=WGS84 +units=ft", 30))
    with pytest.raises(ScenarioError, match="not in feet"):
        site(geotiff(tmp_path / "b.tif", "EPSG:32632", 10, unit="metre") | {"heights": "feet"})


def test_an_srtm_tile_is_read_by_its_name(tmp_path):
    longitude = 9 + np.arange(1201) / 1200
    np.tile((longitude - 9) * 1200, (1201, 1)).round().astype(">i2").tofile(
        tmp_path / "N46E009.hgt"
    )
    # Each cell rises by 1 m, and is 64 m wide at this latitude.
    assert heights({"file": str(tmp_path / "N46E009.hgt")}) == pytest.approx(
        600 + POINTS.real / 63.97, abs=0.02
    )


@pytest.mark.parametrize(("cell", "refused"), [((60, 60), True), ((44, 44), False)])
def test_a_missing_cell_is_an_error_only_inside_the_fence(cell, refused, tmp_path):
    def void(values):
        values[cell] = -9999
        return values

    file = geotiff(tmp_path / "a.tif", "EPSG:32632", 8, change=void)
    if refused:
        with pytest.raises(
            ScenarioError, match=r"1 of its cells .* at \(104, 96\), latitude 46.50086"
        ):
            site(file)
    else:
        assert heights(file) == pytest.approx(hill(POINTS), abs=0.3)


def test_a_raster_that_ends_inside_the_fence_is_refused(tmp_path):
    with pytest.raises(ScenarioError, match=r"does not reach .* inside the fence"):
        site(geotiff(tmp_path / "a.tif", "EPSG:32632", 1.8))


def test_the_terrain_is_part_of_the_fingerprint(tmp_path):
    files = (geotiff(tmp_path / f"{k}.tif", "EPSG:32632", 10, k) for k in (1, 2))
    assert len({site(file).fingerprint for file in files}) == 2
