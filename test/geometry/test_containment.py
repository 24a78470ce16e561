import numpy as np
import pytest
import shapely

from uav_coverage.geometry.containment import Containment

SQUARE = shapely.box(-4, -4, 4, 4)
AREAS = {
    "square": SQUARE,
    "clockwise": SQUARE.reverse(),
    "triangle": shapely.Polygon([(-5, -3), (4, 0), (4, 0), (1, 5)]),
    "corner on a side": shapely.Polygon([(-4, -4), (0, -4), (4, -4), (0, 4)]),
    "notched": SQUARE - shapely.box(0, 0, 9, 9),
    "holed": SQUARE - shapely.box(-1, -1, 1, 1),
    "two parts": SQUARE - shapely.box(-1, -9, 1, 9),
}


@pytest.mark.parametrize("area", AREAS.values(), ids=AREAS)
def test_it_agrees_with_shapely_inside_outside_and_on_the_boundary(area):
    scattered = np.random.default_rng(0).uniform(-6, 6, (300, 2)) @ [1, 1j]
    lattice = np.arange(-6, 7) + 1j * np.arange(-6, 7)[:, None]
    for points in (scattered, lattice, lattice.ravel(), scattered[:0]):
        expected = shapely.contains_xy(area, points.real, points.imag)
        assert Containment(area)(points).tolist() == expected.tolist()
