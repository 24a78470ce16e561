"""Esri JSON geometries. Their features are GeoJSON's but for a few names.

GDAL is not used: it cannot open such a file unless it has all the members that a server writes.
"""

from typing import Any

import numpy as np
import shapely

from uav_coverage.scenario.areas.drawing import listed, ring
from uav_coverage.scenario.errors import ScenarioError

_KINDS = {"paths": "MultiLineString", "points": "MultiPoint"}
_SIDES = ("xmin", "ymin", "xmax", "ymax")
MOST_RINGS = 1000  # in one polygon; each is tried against every other


def is_geometry(node: dict[str, Any]) -> bool:
    return not node.keys().isdisjoint(("rings", "curverings", "xmin", "x", *_KINDS))


def as_geojson(node: dict[str, Any]) -> dict[str, Any]:
    if "curverings" in node or "curvepaths" in node:
        raise ScenarioError("has curved edges; export it with straight ones")
    if "rings" in node:
        return {"type": "MultiPolygon", "coordinates": _nested(node["rings"])}
    if "xmin" in node:
        west, south, east, north = map(node.get, _SIDES)
        corners = [[west, south], [east, south], [east, north], [west, north]]
        return {"type": "Polygon", "coordinates": [corners]}
    if "x" in node:
        return {"type": "Point", "coordinates": [node["x"], node.get("y")]}
    for member, kind in _KINDS.items():
        if member in node:
            return {"type": kind, "coordinates": node[member]}
    raise ScenarioError("is not GeoJSON: it has a geometry with no type")


def _nested(written: Any) -> list[list[Any]]:
    """Group rings into polygons by what lies inside what. Their winding is often wrong."""
    rings = [ring(points) for points in listed(written, "rings")]
    if len(rings) > MOST_RINGS:
        raise ScenarioError(f"a polygon has more than the limit of {MOST_RINGS:,} rings")
    if len(rings) < 2 or not all(len(r) > 2 and (np.abs(r) < 1e9).all() for r in rings):
        return [[points] for points in written]
    areas = np.array([shapely.Polygon(points) for points in rings])
    sizes = shapely.area(areas)
    polygons: dict[int, list[Any]] = {}
    shapely.prepare(areas)
    order = np.argsort(-sizes, kind="stable").tolist()
    for place, index in enumerate(order):
        # A hole that touches its outline may stick out of it by a rounding.
        middle = rings[index].mean(axis=0)
        x, y = (middle + (rings[index] - middle) * 0.999).T
        inside = shapely.intersects_xy(areas[order[:place]], x[0], y[0])
        for k in np.flatnonzero(inside):
            inside[k] = shapely.intersects_xy(areas[order[k]], x, y).all()
        parent = order[np.flatnonzero(inside)[-1]] if inside.any() else -1
        if parent in polygons and sizes[parent] > sizes[index]:
            polygons[parent].append(written[index])
        else:
            polygons[index] = [written[index]]
    return [polygons[index] for index in sorted(polygons)]
