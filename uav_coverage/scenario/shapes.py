"""Areas and footprints from their keys. Nothing is repaired in silence."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import shapely
from shapely.geometry import Polygon

from uav_coverage.geometry.polygons import Area
from uav_coverage.geometry.types import Floats, as_rows, cross
from uav_coverage.objective.footprint import ConvexPolygon, Ellipse, Footprint, disk, pinhole
from uav_coverage.scenario.errors import ScenarioError

CIRCLE_SIDES = 128  # the area is right to 0.04%
SMALLEST_AREA = 1e-12  # m²
# A picture that reaches higher than this, from straight down, covers ground without bound.
HIGHEST_RAY_DEG = 89.5


def area(keys: dict[str, Any], key: str, *, forbidden: bool = False) -> Area:
    """Build an area in metres. A circle's polygon lies inside it, or around a `forbidden` one."""
    if "circle" in keys:
        return circle(complex(*keys["circle"]["center"]), keys["circle"]["radius"], forbidden)
    outline = polygon([keys["polygon"]], f"{key}.polygon")
    return (
        polygon([keys["polygon"], *keys["holes"]], f"{key}.holes") if "holes" in keys else outline
    )


def circle(centre: complex, radius: float, around: bool) -> Polygon:
    if around:
        radius /= math.cos(math.pi / CIRCLE_SIDES)
    angles = np.arange(CIRCLE_SIDES) * (math.tau / CIRCLE_SIDES)
    return Polygon(as_rows(centre + radius * np.exp(1j * angles)))


def in_metres(point: complex) -> str:
    return f"({point.real:.10g}, {point.imag:.10g})"


def is_flat(ring: Floats) -> bool:
    return len(ring) < 3 or Polygon(ring).convex_hull.area <= 1e-12 * Polygon(ring).length ** 2


def polygon(rings: Sequence[Any], key: str, where: Callable[[complex], str] = in_metres) -> Polygon:
    """Build a polygon from its outline and holes, which may be open and wound either way."""
    rings = [np.asarray(ring, dtype=float) for ring in rings]
    for ring in rings:
        if is_flat(ring):
            raise ScenarioError("has no area: it needs three points that are not on one line", key)
    found = Polygon(rings[0], rings[1:])
    if not found.is_valid:
        cause, _, place = str(shapely.is_valid_reason(found)).rstrip("]").partition("[")
        cause = "the outline crosses itself" if "intersection" in cause else cause.lower()
        raise ScenarioError(f"{cause} at {where(complex(*map(float, place.split())))}", key)
    if found.area < SMALLEST_AREA:
        raise ScenarioError("has next to no area", key)
    return found


def footprint(camera: dict[str, Any], z_min: float, key: str) -> Footprint:
    kind, keys = next(item for item in camera.items() if item[0] != "image_width_px")
    if kind == "disk":
        return disk(keys["radius"])
    if kind == "ellipse":
        return Ellipse(keys["a"], keys["b"], complex(*keys.get("offset", (0, 0))))
    if kind == "polygon":
        return _convex(keys, f"{key}.polygon")
    tilt, along = keys.get("tilt_deg", 0.0), keys["vfov_deg"]
    if abs(tilt) + along / 2 > HIGHEST_RAY_DEG:
        raise ScenarioError(
            f"the camera sees the horizon, so its footprint has no end; with vfov_deg {along:g} "
            f"the tilt can be at most {HIGHEST_RAY_DEG - along / 2:g}",
            f"{key}.pinhole.tilt_deg",
        )
    return pinhole(math.radians(keys["hfov_deg"]), math.radians(along), math.radians(tilt), z_min)


def _convex(points: list[list[float]], key: str) -> ConvexPolygon:
    shape = polygon([points], key)
    corners = np.array([complex(*point) for point in points])
    corners = corners[np.abs(corners - np.roll(corners, 1)) > 1e-9 * shape.length]
    if not shape.exterior.is_ccw:
        corners = corners[::-1]
    edges = np.roll(corners, -1) - corners
    dents = corners[cross(np.roll(edges, 1), edges) < -1e-12 * shape.length**2]
    if len(dents):
        where = in_metres(dents[0])
        raise ScenarioError(f"a footprint must be convex, but this is concave at {where}", key)
    return ConvexPolygon(tuple(corners.tolist()))
