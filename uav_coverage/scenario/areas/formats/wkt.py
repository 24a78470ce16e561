"""Well-known text. It names no units, and by custom is longitude and latitude."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from uav_coverage.scenario.areas import drawing
from uav_coverage.scenario.areas.drawing import Drawing, Hints, Shape
from uav_coverage.scenario.areas.formats.syntax import TOO_DEEP
from uav_coverage.scenario.areas.labels import Label
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_NESTING

_SRID = re.compile(r"\s*SRID=(\d+);", re.I)
_KIND = r"(?:MULTI|CURVE|COMPOUND|CIRCULAR)?(?:POLYGON|LINESTRING|POINT|SURFACE|CURVE|STRING)"
_START = re.compile(rf"(?:SRID=\d+;)?(?:{_KIND}|GEOMETRYCOLLECTION) ?Z?M? ?(?:\(|EMPTY$)", re.I)


def read(text: str, hints: Hints) -> Drawing:
    text = "\n".join(line for line in text.split("\n") if not line.lstrip().startswith("#"))
    return Drawing(drawing.counted(shapes(text, Label(), hints)), None)


def starts_as_wkt(cell: str) -> bool:
    return bool(_START.match(cell))


def is_wkt(cell: str) -> bool:
    """Whether a cell is one whole geometry, with no other cell run on to it."""
    if not starts_as_wkt(cell) or cell.count("(") != cell.count(")"):
        return False
    return cell.upper().endswith((")", "EMPTY")) and len(_split(cell)) == 1


def shapes(text: str, label: Label, hints: Hints) -> Iterator[Shape]:
    """Read a list of geometries. An SRID holds until the next one."""
    crs, step = None, -1 if hints.order == "lat_lon" else 1
    for part in _split(text):
        if system := _SRID.match(part):
            crs, part = f"EPSG:{system[1]}" if system[1] != "0" else None, part[system.end() :]
        try:
            own = drawing.counted(_shapes(_parse(part), label))
        except ScenarioError as error:
            remains = [position.split() for position in re.split(r"[(),]", part)]
            reach = drawing.UNKNOWN_RADIUS if "CIRCULAR" in part.upper() else 0.0
            own = [drawing.broken(remains, label, error.cause, reach)]
        for shape in own:
            yield replace(shape, rings=[ring[:, ::step] for ring in shape.rings], crs=crs)


def _split(text: str) -> list[str]:
    """Split a list of geometries. GEOS recurses on brackets, so their depth is checked here."""
    parts, depth, start = [], 0, 0
    for bracket in re.finditer(r"[()]", text):
        depth += 1 if bracket[0] == "(" else -1
        if depth > MOST_NESTING:
            raise ScenarioError(TOO_DEEP)
        if depth == 0:
            parts.append(text[start : bracket.end()])
            start = bracket.end()
    return [part for part in (p.strip(" \t\n;,\"'") for p in (*parts, text[start:])) if part]


def _parse(text: str) -> BaseGeometry:
    def closed(ring: re.Match[str]) -> str:
        first, comma, _ = ring[1].partition(",")
        return f"({ring[1]},{first})" if comma and ring[1].count(",") > 1 else ring[0]

    # GEOS refuses a polygon whose rings are left open. A line must stay as it is.
    parts = re.split(r"(?=\b(?:MULTI)?(?:POLYGON|LINESTRING|POINT))", text, flags=re.I)
    text = "".join(
        re.sub(r"\(([^()]*)\)", closed, part) if "POLYGON" in part[:12].upper() else part
        for part in parts
    )
    try:
        with np.errstate(all="ignore"):
            return shapely.from_wkt(text)
    except (ShapelyError, NotImplementedError, ValueError) as error:
        raise ScenarioError(f"is not valid WKT: {' '.join(str(error).split())[:200]}") from None


def _shapes(geometry: BaseGeometry, label: Label) -> Iterator[Shape]:
    if geometry.is_empty:
        yield drawing.empty(label)
    elif isinstance(geometry, Polygon):
        rings = (geometry.exterior, *geometry.interiors)
        yield Shape([shapely.get_coordinates(ring) for ring in rings], label=label)
    elif isinstance(geometry, Point):
        yield drawing.point(shapely.get_coordinates(geometry), label)
    elif isinstance(geometry, LineString):
        yield drawing.path(shapely.get_coordinates(geometry), label)
    elif geometry.geom_type in (
        "MultiPolygon",
        "MultiLineString",
        "MultiPoint",
        "GeometryCollection",
    ):
        for part in shapely.get_parts(geometry):
            yield from _shapes(part, label)
    else:
        raise ScenarioError("has curved edges; export it with straight ones")
