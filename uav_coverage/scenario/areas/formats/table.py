"""Tables with a vertex, a circle or a whole geometry on each row."""

from collections.abc import Iterator

import numpy as np

from uav_coverage.scenario import crs
from uav_coverage.scenario.areas import drawing
from uav_coverage.scenario.areas.coordinates import SMALLEST_METRES, could_be_degrees
from uav_coverage.scenario.areas.drawing import (
    CRS_SETTING,
    DEGREES,
    METRES,
    ORDER_SETTING,
    UNITS_SETTING,
    Drawing,
    Hints,
    Shape,
)
from uav_coverage.scenario.areas.formats import cells, columns, outlines, wkt
from uav_coverage.scenario.areas.formats.cells import Row
from uav_coverage.scenario.areas.formats.columns import Columns, cell
from uav_coverage.scenario.areas.labels import labelled
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_VERTICES

MOST_TITLE_ROWS = 50
MOST_COLUMNS = 1000


def read(text: str, hints: Hints) -> Drawing:
    if text.count("\n") > 3 * MOST_VERTICES:
        raise ScenarioError(f"has more lines than the limit of {MOST_VERTICES:,} vertices allows")
    rows = cells.rows(text)
    if any(len(row) > MOST_COLUMNS and any(row[MOST_COLUMNS:]) for _, row in rows):
        raise ScenarioError(f"has more than the limit of {MOST_COLUMNS:,} columns")
    rows = [(line, row[:MOST_COLUMNS]) for line, row in rows]
    while rows and sum(map(bool, last := rows[-1][1])) == 1 and not any(map(_is_data, last)):
        rows.pop()  # a note at the foot
    top = enumerate(rows[:MOST_TITLE_ROWS])
    places = ((i, k) for i, (_, row) in top for k, text in enumerate(row) if wkt.is_wkt(text))
    if (place := next(places, None)) and not _only_marks_vertices(rows, *place):
        return Drawing(drawing.counted(_geometries(rows, *place, hints)), None)
    for index, (_, row) in enumerate(rows[:MOST_TITLE_ROWS]):
        header, body = columns.with_whole_angles(row, rows[index + 1 :])
        if found := columns.headed(header, body):
            return _under_header(header, body, found, hints)
    first = next(
        (i for i, (_, row) in enumerate(rows) if sum(map(cells.is_coordinate, row)) >= 2), None
    )
    if first is None:
        raise ScenarioError("has no rows of coordinates")
    above = rows[first - 1][1] if first else []
    if len(above) == len(rows[first][1]) and any(map(cells.is_coordinate, above)):
        first -= 1  # not a title but a vertex with a slip in it, which must be reported
    return _without_header(rows[first:], hints)


def _is_data(text: str) -> bool:
    return cells.is_coordinate(text) or wkt.starts_as_wkt(text)


def _only_marks_vertices(rows: list[Row], first: int, column: int) -> bool:
    """Whether the geometries are points, beside columns with the same coordinates."""
    points = all(cell(row, column).upper().startswith("POINT") for row in rows[first:])
    return points and first > 0 and bool(columns.headed(rows[first - 1][1], rows[first:]))


def _geometries(rows: list[Row], first: int, column: int, hints: Hints) -> Iterator[Shape]:
    def holds_a_heading(row: Row) -> bool:
        return bool(cell(row, column)) and not wkt.starts_as_wkt(cell(row, column))

    top = next((index for index in reversed(range(first)) if holds_a_heading(rows[index])), -1)
    header = rows[top][1] if top >= 0 else []
    for row in rows[top + 1 :]:
        if row[1] == header:
            continue
        properties = dict(zip(header, row[1], strict=False))
        properties.pop("".join(header[column : column + 1]), None)
        if text := cell(row, column):
            yield from wkt.shapes(text, labelled(properties), hints)
        elif any(map(wkt.starts_as_wkt, row[1])):
            raise ScenarioError(f"line {row[0]} has its geometry in another column")
        else:
            yield drawing.empty(labelled(properties))


def _under_header(header: list[str], rows: list[Row], found: Columns, hints: Hints) -> Drawing:
    rows = [row for row in rows if row[1] != header]
    for line, row in rows:
        if any(text.lower().rstrip(":") in ("total", "sum") for text in row):
            raise ScenarioError(f"line {line} is a total, not a vertex; remove it")
        if any(row[len(header) :]):
            raise ScenarioError(
                f"line {line} has more cells than the header; is a comma a decimal mark?"
            )
    if not rows:
        raise ScenarioError("has no rows of coordinates")
    said = found.units or (DEGREES if columns.says_degrees(rows, found.east) else None)
    units, heading = said or _stated(hints), header[found.east]
    if columns.words(heading) & {"ft", "feet"} and not hints.crs:
        raise ScenarioError(f"the column {heading!r} is in neither metres nor degrees")
    points = (columns.degrees if units == DEGREES else columns.metres)(header, rows, found)
    if not units and could_be_degrees(points, SMALLEST_METRES):
        raise ScenarioError(
            f"{heading} and {header[found.north]} look like degrees, but may be metres; "
            f"say which with {UNITS_SETTING}"
        )
    return Drawing(outlines.shapes(header, rows, points, found), units or METRES, bool(said))


def _without_header(rows: list[Row], hints: Hints) -> Drawing:
    found = [i for i, text in enumerate(rows[-1][1]) if cells.is_coordinate(text)]
    axes = {columns.axis_of(rows, column): column for column in found}
    lettered = "EW" in axes and "NS" in axes
    units = _stated(hints) or (DEGREES if lettered or columns.says_degrees(rows, *found) else None)
    if not units:
        raise ScenarioError(
            "has no header such as lat,lon or x,y, so it may be in metres or in degrees, in either "
            f"order; add one, or set {CRS_SETTING}, or {UNITS_SETTING}, and for degrees "
            f"{ORDER_SETTING}"
        )
    if lettered and units == DEGREES:
        return Drawing([Shape([columns.degrees([], rows, Columns(axes["EW"], axes["NS"], units))])])
    if len(found) != 2:
        raise ScenarioError(
            f"has {len(found)} columns of numbers and no header to tell them apart; add one"
        )
    east, north = found[::-1] if hints.order == "lat_lon" else found
    values = columns.degrees if units == DEGREES else columns.metres
    points = values([], rows, Columns(east, north, units))
    if units == DEGREES and not hints.order:
        beyond_the_poles = np.abs(points).max(axis=0) > 90
        if not beyond_the_poles.any():
            raise ScenarioError(
                f"either column may be the latitude; say which with {ORDER_SETTING}"
            )
        points = points if beyond_the_poles[0] else points[:, ::-1]
    return Drawing([Shape([points])], units, firm=False)


def _stated(hints: Hints) -> str | None:
    if hints.crs:
        return DEGREES if crs.system(hints.crs).in_degrees else METRES
    return hints.units
