import numpy as np
import pytest
import rasterio
import shapely
from rasterio.transform import Affine

from support import areas
from support.areas import degrees, projected
from support.scenarios import keys
from uav_coverage import ScenarioError, load_scenario
from uav_coverage.scenario.areas.drawing import Hints
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.rasters.files import open_raster

ORIGIN = {"latitude": 47.4, "longitude": 8.5}
VALUES = np.array([[[1, 2], [3, 9]]], dtype="uint8")
# In this system the grid's north is some degrees off true north.
CODE = 32633
((X, Y),) = projected(degrees([(100, 100)]), CODE)
NORTH_UP = Affine(80, 0, X - 80, 0, -80, Y + 80)


def geotiff(path, values=VALUES, transform=NORTH_UP, crs=f"EPSG:{CODE}", **more):
    count, height, width = values.shape
    size = {"width": width, "height": height, "count": count, "dtype": values.dtype}
    with rasterio.open(path, "w", "GTiff", crs=crs, transform=transform, **size, **more) as file:
        file.write(values)
    return path


def density(path, **more):
    site = keys(origin=ORIGIN, density={"grid": {"file": str(path), **more}})
    return load_scenario(site).mission.ground.density


def assert_is_the_map(found, values=(1, 2, 3, 9)):
    points = np.random.default_rng(0).uniform(0, 200, (500, 2))
    x, y = (np.array(projected(degrees(points), CODE)) - (X, Y)).T
    clear = (np.abs(np.abs([x, y]) - 40) < 39).all(axis=0)  # a metre from any cell's edge
    expected = np.take(values, 2 * (y < 0) + (x > 0))
    assert found.at(points @ [1, 1j])[clear].tolist() == expected[clear].tolist()
    assert found.at(np.array([2 + 100j])) == 0


def test_a_projected_raster_lands_on_the_map(tmp_path):
    assert_is_the_map(density(geotiff(tmp_path / "a.TIF", nodata=9)), (1, 2, 3, 0))
    south_up = Affine(80, 0, X - 80, 0, 80, Y - 80)
    assert_is_the_map(density(geotiff(tmp_path / "b.tif", VALUES[:, ::-1], south_up)))
    header = f"ncols 2\nnrows 2\nxllcorner {X - 80}\nyllcorner {Y - 80}\ncellsize 80\n"
    (tmp_path / "c.asc").write_text(header + "1 2\n3 9\n")
    (tmp_path / "c.prj").write_text(areas.prj(CODE))
    assert_is_the_map(density(tmp_path / "c.asc"))


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_a_world_file_places_a_plain_tiff(tmp_path):
    path = geotiff(tmp_path / "a.tif", transform=None, crs=None)
    with pytest.raises(ScenarioError, match="does not say where it lies"):
        density(path, crs=CODE)
    (tmp_path / "a.tfw").write_text(f"80\n0\n0\n-80\n{X - 40}\n{Y + 40}\n")
    assert_is_the_map(density(path, crs=CODE))


@pytest.mark.parametrize(
    ("file", "more", "cause"),
    [
        ({"crs": "EPSG:32632"}, {}, "misses the site"),
        ({}, {"crs": 32632}, "declares 'WGS 84 / UTM zone 33N'"),
        ({}, {"units": "degrees"}, "but units says degrees"),
        ({"crs": None}, {}, "set `units: metres`"),
        ({"values": VALUES.repeat(3, axis=0)}, {}, "has 3 bands"),
        ({"values": -VALUES.astype("int16")}, {}, "negative"),
        ({"transform": Affine(80, 5, X, 5, -80, Y)}, {}, "is turned"),
        (
            {
                "values": VALUES * (VALUES == 9),
                "transform": Affine(400, 0, X - 120, 0, -400, Y + 120),
            },
            {},
            "nothing to watch",
        ),
    ],
)
def test_a_raster_that_makes_no_sense_is_refused(tmp_path, file, more, cause):
    with pytest.raises(ScenarioError, match=f"density.*{cause}"):
        density(geotiff(tmp_path / "a.tif", **file), **more)


def test_only_a_window_of_a_large_raster_is_read(tmp_path):
    side, place = 50_000, Affine(80, 0, X - 80 * 20_001, 0, -80, Y + 80 * 30_001)
    options = {"crs": f"EPSG:{CODE}", "transform": place, "tiled": True, "sparse_ok": True}
    with rasterio.open(
        tmp_path / "a.tif", "w", "GTiff", side, side, 1, dtype="uint8", **options
    ) as f:
        f.write(VALUES, window=((30_000, 30_002), (20_000, 20_002)))
    assert_is_the_map(density(tmp_path / "a.tif"))


def test_a_window_of_an_srtm_tile_has_its_heights_in_place(tmp_path):
    # Samples are 3 seconds of arc apart, from north to south, and the corner is on the first.
    heights = np.add.outer(np.arange(1201)[::-1], 2 * np.arange(1201))
    heights.astype(">i2").tofile(tmp_path / "N47E008.hgt")
    raster = open_raster(tmp_path / "N47E008.hgt", Hints(), Origin(**ORIGIN))
    window = raster.window(shapely.box(-100, -100, 100, 100))
    (row,), (column,) = window.indices(np.array([0j]))
    assert max(window.shape) < 9
    assert (row % 1, column % 1) == pytest.approx((0.5, 0.5))
    assert window.values()[int(row), int(column)] == 0.4 * 1200 + 2 * 0.5 * 1200
