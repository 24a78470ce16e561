"""Areas and footprints from their keys. Nothing is repaired in silence."""

import math
import re
from typing import Any

import numpy as np
import shapely
from shapely.geometry import Polygon

from uav_coverage.core.density import Area
from uav_coverage.core.footprint import ConvexPolygon, Ellipse, Footprint, disk, pinhole
from uav_coverage.core.types import as_rows, cross
from uav_coverage.scenario.errors import ScenarioError

CIRCLE_SIDES = 64
# A picture that reaches higher than this, from straight down, covers ground without bound.
HIGHEST_RAY_DEG = 89.5


def area(keys: dict[str, Any], key: str, *, forbidden: bool = False) -> Area:
    """Build an area. The polygon for a circle lies inside it, or around a `forbidden` one."""
    if "circle" in keys:
        if "holes" in keys:
            raise ScenarioError("goes with polygon, not with circle", f"{key}.holes")
        return circle(complex(*keys["circle"]["center"]), keys["circle"]["radius"], forbidden)
    valid(Polygon(keys["polygon"]), f"{key}.polygon")
    return valid(Polygon(keys["polygon"], keys.get("holes")), f"{key}.holes")


def circle(centre: complex, radius: float, around: bool) -> Polygon:
    if around:
        radius /= math.cos(math.pi / CIRCLE_SIDES)
    angles = np.arange(CIRCLE_SIDES) * (math.tau / CIRCLE_SIDES)
    return Polygon(as_rows(centre + radius * np.exp(1j * angles)))


def valid(polygon: Polygon, key: str) -> Polygon:
    if polygon.convex_hull.area <= 1e-12 * polygon.length**2:
        raise ScenarioError("has no area: its points lie on one line", key)
    if not polygon.is_valid:
        reason = str(shapely.is_valid_reason(polygon))
        cause, *place = re.split(r"[\[ ](?=[-\d])", reason.rstrip("]"))
        cause = "the outline crosses itself" if "intersection" in cause else cause.lower()
        where = ", ".join(f"{float(value):.10g}" for value in place)
        raise ScenarioError(f"{cause} at ({where})", key)
    return polygon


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
    polygon = valid(Polygon(points), key)
    corners = np.array([complex(*point) for point in points])
    corners = corners[np.abs(corners - np.roll(corners, 1)) > 1e-9 * polygon.length]
    if not polygon.exterior.is_ccw:
        corners = corners[::-1]
    edges = np.roll(corners, -1) - corners
    dents = corners[cross(np.roll(edges, 1), edges) < -1e-12 * polygon.length**2]
    if len(dents):
        where = f"({dents[0].real:g}, {dents[0].imag:g})"
        raise ScenarioError(f"a footprint must be convex, but this is concave at {where}", key)
    return ConvexPolygon(tuple(corners.tolist()))
