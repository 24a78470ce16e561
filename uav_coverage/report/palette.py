"""The colours and the level of detail that the report and RViz share."""

import colorsys

import numpy as np
import shapely

from uav_coverage.geometry.polygons import Area
from uav_coverage.geometry.types import Floats
from uav_coverage.objective.ground import Ground

Colour = tuple[float, float, float]

DETAIL = 2000  # an outline is drawn to one part in this many of its size
RASTER = 256  # cells across a picture of the density


def drone_colour(index: int) -> Colour:
    """Return a hue that is far from those of the indices around it."""
    return colorsys.hls_to_rgb((0.58 + index * 0.381966) % 1.0, 0.45, 0.7)


def drawable(area: Area) -> Area:
    west, south, east, north = area.bounds
    return shapely.simplify(area, max(east - west, north - south) / DETAIL)


def density_raster(ground: Ground) -> tuple[Floats, complex, float]:
    """Return phi in square cells (NaN outside the region), their south-west corner and size."""
    west, south, east, north = ground.region.bounds
    cell = max(east - west, north - south) / RASTER
    x = west + cell * (np.arange(np.ceil((east - west) / cell)) + 0.5)
    y = south + cell * (np.arange(np.ceil((north - south) / cell)) + 0.5)
    points = x + 1j * y[:, None]
    inside = ground.holds(points - ground.origin)
    return np.where(inside, ground.density.at(points), np.nan), complex(west, south), cell
