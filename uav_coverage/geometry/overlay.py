"""Unite and cut areas without losing any of them.

Where edges nearly coincide, GEOS's floating-point overlay can put a whole polygon on the wrong
side, and raise nothing. On a fixed grid it cannot, but it moves every vertex. So each overlay is
done both ways, and the exact one is kept if the two have the same area.
"""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np
import shapely
from shapely.errors import GEOSException
from shapely.geometry import MultiPolygon
from shapely.geometry.base import BaseGeometry

from uav_coverage.geometry.polygons import areal

# The grid, as a share of the largest coordinate. It is far coarser than a float's last digit,
# and under 0.1 mm anywhere on Earth.
GRID = 2.0**-38


def union(areas: Iterable[BaseGeometry]) -> MultiPolygon:
    parts = list(areas)
    return _checked(lambda grid: shapely.union_all(parts, grid_size=grid), parts)


def intersection(a: BaseGeometry, b: BaseGeometry) -> MultiPolygon:
    return _checked(lambda grid: shapely.intersection(a, b, grid_size=grid), (a, b))


def difference(a: BaseGeometry, b: BaseGeometry) -> MultiPolygon:
    return _checked(lambda grid: shapely.difference(a, b, grid_size=grid), (a, b))


def _checked(
    overlay: Callable[[float | None], BaseGeometry], operands: Sequence[BaseGeometry]
) -> MultiPolygon:
    solid = [operand for operand in operands if not operand.is_empty]
    if len(solid) < 2:
        return areal(overlay(None))
    grid = GRID * 2.0 ** math.frexp(np.abs(shapely.bounds(solid)).max())[1]
    snapped = overlay(grid)
    try:
        exact = overlay(None)
    except GEOSException:
        return areal(snapped)
    # Snapping moves no edge by more than a cell of the grid.
    agree = abs(exact.area - snapped.area) <= 2 * grid * shapely.length(solid).sum()
    return areal(exact if agree else snapped)
