"""Well-known text. It names no units, and by custom is longitude and latitude."""

import re

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from uav_coverage.scenario.areas.drawing import DEGREES, UNITS_SETTING, Drawing, Hints, Shape
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_NESTING

# An outline that spans more than this is no drone site in degrees, and may be a room in metres.
WIDEST_DEGREES = 1.5


def read(text: str, hints: Hints) -> Drawing:
    text = "\n".join(line for line in text.split("\n") if not line.lstrip().startswith("#"))
    system = re.match(r"\s*SRID=(\d+);", text, re.I)
    polygons = [
        p for part in _split(text[system.end() if system else 0 :]) for p in _polygons(_parse(part))
    ]
    shapes = [
        Shape([shapely.get_coordinates(ring) for ring in (polygon.exterior, *polygon.interiors)])
        for polygon in polygons
    ]
    drawing = Drawing(shapes, hints.units or DEGREES, crs=system and f"EPSG:{system[1]}")
    if hints.order == "lat_lon":
        drawing.areas = [Shape([ring[:, ::-1] for ring in shape.rings]) for shape in shapes]
    if shapes and not hints.units and not system:
        points = np.nan_to_num(
            np.concatenate([shape.rings[0] for shape in shapes]), posinf=0, neginf=0
        )
        spread = np.abs(np.remainder(points / 2 - points[0] / 2 + 90, 180) - 90) * 2
        if np.abs(points).max() > 180 or spread.max() > WIDEST_DEGREES:
            raise ScenarioError(f"may be in metres or in degrees; say which with {UNITS_SETTING}")
        drawing.notes.append(f"read as longitude and latitude; if it is not, set {UNITS_SETTING}")
    return drawing


def _split(text: str) -> list[str]:
    """Split a list of geometries. GEOS recurses on brackets, so their depth is checked here."""
    parts, depth, start = [], 0, 0
    for bracket in re.finditer(r"[()]", text):
        depth += 1 if bracket[0] == "(" else -1
        if depth > MOST_NESTING:
            raise ScenarioError(f"is nested deeper than the limit of {MOST_NESTING} levels")
        if depth == 0:
            parts.append(text[start : bracket.end()])
            start = bracket.end()
    return [part for part in (p.strip(" \t\n;,\"'") for p in (*parts, text[start:])) if part]


def _parse(text: str) -> BaseGeometry:
    def close(ring: re.Match[str]) -> str:
        first, comma, _ = ring[1].partition(",")
        return f"({ring[1]},{first})" if comma and ring[1].count(",") > 1 else ring[0]

    try:
        with np.errstate(all="ignore"):
            return shapely.from_wkt(re.sub(r"\(([^()]*)\)", close, text))
    except (ShapelyError, NotImplementedError, ValueError) as error:
        raise ScenarioError(f"is not valid WKT: {str(error)[:200]}") from None


def _polygons(geometry: BaseGeometry) -> list[Polygon]:
    if isinstance(geometry, Polygon):
        return [] if geometry.is_empty else [geometry]
    return [polygon for part in getattr(geometry, "geoms", ()) for polygon in _polygons(part)]
