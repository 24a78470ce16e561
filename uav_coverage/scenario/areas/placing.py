"""Put a file's outlines on `map`."""

import numpy as np
import shapely
from shapely.geometry import Polygon

from uav_coverage.geometry.polygons import Area, areal
from uav_coverage.geometry.types import Floats, Points, as_points, as_rows
from uav_coverage.scenario import shapes
from uav_coverage.scenario.areas.drawing import Shape
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import FARTHEST


def centroid(outlines: list[Shape]) -> Origin:
    """Return the centre of outlines in degrees, to about a centimetre."""
    first = outlines[0].rings[0]
    origin = Origin(first[0, 1], first[0, 0]) if len(first) else Origin(0.0, 0.0)
    for _ in range(2):  # the second pass no longer depends on which vertex came first
        centre = merged([place(shape, origin) for shape in outlines]).centroid
        latitude, longitude = origin.to_degrees(complex(centre.x, centre.y))
        origin = Origin(round(float(latitude[0]), 7), round(float(longitude[0]), 7))
    return origin


def place(shape: Shape, origin: Origin | None, forbidden: bool = False) -> Polygon:
    """Return the shape in metres. `origin` is None if it is in metres already."""
    rings = [on_map(ring, origin) for ring in shape.rings]
    if shape.radius:
        return shapes.circle(complex(rings[0][0]), shape.radius, forbidden)

    def in_the_files_terms(point: complex) -> str:
        if not origin:
            return shapes.in_metres(point)
        latitude, longitude = origin.to_degrees(point)
        return f"latitude {latitude[0]:.7f}, longitude {longitude[0]:.7f}"

    try:
        return shapes.polygon([as_rows(ring) for ring in rings], "", in_the_files_terms)
    except ScenarioError as error:
        raise ScenarioError(error.cause, f"{shape.name!r:.80}" if shape.name else "") from None


def on_map(ring: Floats, origin: Origin | None) -> Points:
    if not origin:
        return as_points(ring)
    points = origin.to_map(ring[:, 1], ring[:, 0])
    if (farthest := np.abs(points).max(initial=0.0)) > FARTHEST:
        raise ScenarioError(
            f"reaches {farthest / 1000:,.0f} km from the origin, and the limit is "
            f"{FARTHEST / 1000:,.0f} km; are latitude and longitude swapped?"
        )
    return points


def merged(parts: list[Polygon]) -> Area:
    """Return the union, in one form whatever the winding and the first vertex were."""
    union = areal(shapely.union_all(parts).normalize())
    return union.geoms[0] if len(union.geoms) == 1 else union
