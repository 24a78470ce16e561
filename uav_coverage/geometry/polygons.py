"""Areas as Shapely shapes: their parts and their rings."""

import numpy as np
import shapely
from shapely.geometry import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from uav_coverage.geometry.types import Points, as_points

Area = Polygon | MultiPolygon


def polygons(geometry: BaseGeometry) -> list[Polygon]:
    """Return the parts that have area, without the lines and points that an overlay can leave."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return [part for part in parts if isinstance(part, Polygon) and not part.is_empty]


def areal(geometry: BaseGeometry) -> MultiPolygon:
    return MultiPolygon(polygons(geometry))


def rings(geometry: BaseGeometry) -> list[Points]:
    """Return every ring, closed and without repeated vertices, with the inside on its left."""
    found = []
    for part in map(orient, polygons(geometry)):
        for ring in (part.exterior, *part.interiors):
            points = as_points(shapely.get_coordinates(ring))
            found.append(points[np.diff(points, prepend=np.nan) != 0])
    return found


def shift(area: Area, by: complex) -> Area:
    return shapely.transform(area, lambda xy: xy + np.array([by.real, by.imag]))
