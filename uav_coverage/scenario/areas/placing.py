"""Put a file's shapes on `map`."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely

from uav_coverage.geometry.overlay import union
from uav_coverage.geometry.polygons import Area, areal
from uav_coverage.geometry.types import Floats, Points, as_points, as_rows
from uav_coverage.scenario import shapes
from uav_coverage.scenario.areas.drawing import Kind, Shape
from uav_coverage.scenario.areas.mending import PATH_SLIP, POLYGON_SLIP, mended
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import FARTHEST

UNSEEN_GAP = 0.5  # m between a path's ends, below which closing it is not worth a note


@dataclass(frozen=True)
class Placed:
    shape: Shape
    area: Area
    remark: str = ""  # what was changed to make it an area


def centroid(outlines: list[Shape]) -> Origin:
    """Return the centre of outlines in degrees, to about a centimetre."""
    origin = own_origin(outlines[0])
    for _ in range(2):  # the second pass no longer depends on which vertex came first
        centre = merged(place(shape, origin).area for shape in outlines).centroid
        latitude, longitude = origin.to_degrees(complex(centre.x, centre.y))
        origin = Origin(round(float(latitude[0]), 7), round(float(longitude[0]), 7))
    return origin


def own_origin(shape: Shape) -> Origin:
    """Return the first vertex of a shape in degrees."""
    points = shape.points
    return Origin(points[0, 1], points[0, 0]) if len(points) else Origin(0.0, 0.0)


def place(shape: Shape, origin: Origin | None, forbidden: bool = False) -> Placed:
    """Return the shape in metres. `origin` is None if it is in metres already."""
    try:
        if shape.fault:
            raise ScenarioError(shape.fault)
        rings = [on_map(ring, origin) for ring in shape.rings]
        if shape.kind == Kind.CIRCLE:
            return Placed(shape, shapes.circle(complex(rings[0][0]), shape.radius, forbidden))
        if shape.kind == Kind.CORRIDOR:
            return Placed(shape, _corridor(rings[0], shape.radius))
        return _outlined(shape, rings, origin, forbidden)
    except ScenarioError as error:
        raise ScenarioError(error.cause, shape.title if shape.number else "") from None


def _corridor(line: Points, half_width: float) -> Area:
    if len(np.unique(line)) < 2:
        raise ScenarioError("a corridor needs two points")
    middle = shapely.LineString(as_rows(line))
    return areal(middle.buffer(half_width, cap_style="flat", join_style="mitre"))


def _outlined(shape: Shape, rings: list[Points], origin: Origin | None, forbidden: bool) -> Placed:
    def in_the_files_terms(point: complex) -> str:
        if not origin:
            return shapes.in_metres(point)
        latitude, longitude = origin.to_degrees(point)
        return f"latitude {latitude[0]:.7f}, longitude {longitude[0]:.7f}"

    rows, remarks, is_path = [as_rows(ring) for ring in rings], [], shape.kind == Kind.LOOP
    if is_path and (gap := abs(rings[0][0] - rings[0][-1])) > UNSEEN_GAP:
        remarks.append(f"its ends are {gap:.2g} m apart, and were joined")
    try:
        area: Area = shapes.polygon(rows, "", in_the_files_terms)
    except ScenarioError:
        if not (repair := mended(rows, PATH_SLIP if is_path else POLYGON_SLIP, forbidden)):
            raise
        area = repair[0]
        remarks.append(repair[1])
    return Placed(shape, area, "; ".join(remarks))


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


def merged(parts: Iterable[Area]) -> Area:
    """Return the union, in one form whatever the winding and the first vertex were."""
    whole = areal(union(parts).normalize())
    return whole.geoms[0] if len(whole.geoms) == 1 else whole
