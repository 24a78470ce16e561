import numpy as np
import pytest
import shapely

from support.scenarios import DATA
from uav_coverage.geometry.overlay import difference, intersection, union

PARCELS = (DATA / "sites" / "wkt_neighbouring_parcels_one_lost.wkt").read_text().splitlines()


def test_parcels_that_share_a_side_but_for_its_last_digits_lose_nothing():
    chance = np.random.default_rng(0)
    corners = shapely.get_coordinates(shapely.from_wkt(PARCELS)).reshape(2, 5, 2)[:, :4]
    for _ in range(200):
        nudge = chance.integers(-1, 2, corners.shape) * np.spacing(corners) * (0, 1)
        a, b = shapely.polygons(corners + nudge)
        assert union([a, b]).area == pytest.approx(a.area + b.area)
        assert difference(a, b).area == pytest.approx(a.area)
        assert difference(b, a).area == pytest.approx(b.area)
        assert intersection(a, b).area == pytest.approx(0, abs=1e-5)


def test_an_overlay_that_is_right_keeps_its_vertices():
    a, b = shapely.box(0.1, 0.1, 2.3, 2.3), shapely.box(1.7, 1.7, 3.1, 3.1)
    assert intersection(a, b).bounds == (1.7, 1.7, 2.3, 2.3)
    assert union([a, b]).bounds == (0.1, 0.1, 3.1, 3.1)


def test_nothing_is_an_operand_too():
    square, nothing = shapely.box(0, 0, 2, 2), union([])
    assert nothing.is_empty
    assert intersection(square, nothing).is_empty
    assert difference(square, nothing).area == union([square, nothing]).area == 4
