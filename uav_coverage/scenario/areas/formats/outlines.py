"""Which rows of a table belong to one shape."""

from itertools import groupby

import numpy as np
import shapely

from uav_coverage.geometry.types import Floats
from uav_coverage.scenario.areas import drawing
from uav_coverage.scenario.areas.drawing import Kind, Shape
from uav_coverage.scenario.areas.formats import cells
from uav_coverage.scenario.areas.formats.cells import Row
from uav_coverage.scenario.areas.formats.columns import Columns, cell, words
from uav_coverage.scenario.areas.labels import Label, is_radius, labelled
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import LARGEST

Part = tuple[str, list[int]]  # a name, and its rows

_ALWAYS_A_PART = ("part", "polygon")
# Under these a value names a shape, even if it stands only on the shape's first row.
_OF_A_SHAPE = {*_ALWAYS_A_PART, "field", "zone", "parcel", "plot", "block", "area", "shape", "site"}
_OF_A_SHAPE_OR_A_VERTEX = {"name", "title", "label", "id", "fid", "shapeid", "feature", "segment"}
_OF_A_VERTEX = {
    *("alt", "altitude", "z", "height", "ele", "elev", "elevation", "accuracy", "hdop", "fix"),
    *("sats", "satellites", "speed", "time", "date", "note", "notes", "comment", "remark"),
    *("remarks", "side", "utm"),
}


def shapes(header: list[str], rows: list[Row], points: Floats, found: Columns) -> list[Shape]:
    """Return a circle for each row with a radius, and the outlines that the other rows make."""
    circles: dict[int, Shape] = {}
    if radii := [k for k, heading in enumerate(header) if is_radius(heading)]:
        # Among decimal commas, a radius of 1.500 is not one and a half.
        written = ((row[0], cell(row, k)) for row in rows for k in (found.east, *radii))
        cells.numbers([(line, text) for line, text in written if cells.is_number(text)])
        labels = (labelled(dict(zip(header, row, strict=False))) for _, row in rows)
        circles = dict(enumerate(drawing.counted(map(drawing.point, points[:, None], labels))))
    rest = [k for k in range(len(rows)) if k not in circles or circles[k].kind == Kind.POINT]
    others = [k for k in range(len(header)) if k not in (found.east, found.north)]
    columns = [(header[k], [cell(rows[index], k) for index in rest]) for k in others]
    vertices = points[rest]
    parts = _parts(columns, vertices) if rest else []
    if len(rest) < len(rows) and not (parts and parts[0][0]):
        return list(circles.values())  # a list of masts, some of which lack their radius
    outlines = drawing.counted(Shape([vertices[own]], label=Label((name,))) for name, own in parts)
    return outlines + [circle for circle in circles.values() if circle.kind != Kind.POINT]


def _parts(columns: list[tuple[str, list[str]]], points: Floats) -> list[Part]:
    for heading, values in columns:
        if heading.lower() in _ALWAYS_A_PART:
            return _runs(
                _filled(values) if values[0] and not _are_outlines(_runs(values)) else values
            )
    columns = [
        (heading, values) for heading, values in columns if not words(heading) & _OF_A_VERTEX
    ]
    whole: list[Part] = [("", list(range(len(points))))]
    for known in (_OF_A_SHAPE, _OF_A_SHAPE_OR_A_VERTEX):
        for heading, values in columns:
            if words(heading) & known:
                parts = _runs(values)
                if not _are_outlines(parts) and known is _OF_A_SHAPE:
                    parts = _gathered(_filled(values))
                if len(parts) == 1:
                    whole = whole if whole[0][0] else parts
                elif _are_outlines(parts):
                    return parts
                elif 2 * len(parts) < len(values) and (all(values) or known is _OF_A_SHAPE):
                    raise _question(heading)
    for heading, values in columns:
        is_measure = all(cells.is_number(value) and not value.isdigit() for value in values)
        if not is_measure and all(values) and _could_be_outlines(_runs(values), points):
            raise _question(heading)
    return whole


def _question(heading: str) -> ScenarioError:
    return ScenarioError(
        f"does the column {heading[:40]!r} separate outlines? Head it `part` if so, or else `note`"
    )


def _runs(values: list[str]) -> list[Part]:
    return [(name, list(own)) for name, own in groupby(range(len(values)), values.__getitem__)]


def _gathered(values: list[str]) -> list[Part]:
    parts: dict[str, list[int]] = {}
    for index, value in enumerate(values):
        parts.setdefault(value, []).append(index)
    return list(parts.items())


def _filled(values: list[str]) -> list[str]:
    last = ""
    return [last := value or last for value in values]


def _are_outlines(parts: list[Part]) -> bool:
    return all(len(own) >= 3 for _, own in parts)


def _could_be_outlines(parts: list[Part], points: Floats) -> bool:
    if len(parts) < 2 or not _are_outlines(parts) or np.abs(points).max() > LARGEST:
        return False
    return all(shapely.Polygon(points[own]).is_valid for _, own in parts)
