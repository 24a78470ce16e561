"""One vertex on each line: CSV, and Mission Planner's .poly."""

import re
from itertools import groupby

import numpy as np

from uav_coverage.geometry.types import Floats
from uav_coverage.scenario.areas.drawing import (
    DEGREES,
    METRES,
    ORDER_SETTING,
    UNITS_SETTING,
    Drawing,
    Hints,
    Shape,
)
from uav_coverage.scenario.areas.formats import cells
from uav_coverage.scenario.areas.formats.cells import Row
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_VERTICES

#: The words that head the east and the north column, and the units that they imply.
_HEADINGS = (
    ({"lon", "lng", "long", "longitude"}, {"lat", "latitude"}, DEGREES),
    ({"east", "easting"}, {"north", "northing"}, METRES),
    ({"x"}, {"y"}, None),
)
_PART_HEADINGS = ("part", "polygon")
# Under x and y, an outline this small is no site in metres, but may well be one in degrees.
SMALLEST_METRES = 0.5


def read_poly(text: str) -> Drawing:
    if re.search(r"^END\s*$", text, re.M):
        raise ScenarioError("is an Osmosis polygon filter, not a Mission Planner polygon")
    return read_csv(text, Hints(DEGREES, "lat_lon"))


def read_csv(text: str, hints: Hints) -> Drawing:
    if text.count("\n") > 3 * MOST_VERTICES:
        raise ScenarioError(f"has more lines than the limit of {MOST_VERTICES:,} vertices allows")
    rows = cells.rows(text)
    while rows and not any(map(cells.is_number, rows[-1][1])) and sum(map(bool, rows[-1][1])) == 1:
        rows.pop()  # a note at the foot
    for index, (_, row) in enumerate(rows[:50]):
        if header := _header(row):
            return _under_header(row, rows[index + 1 :], *header, hints)
    first = next(
        (i for i, (_, row) in enumerate(rows) if sum(map(cells.is_number, row)) >= 2), None
    )
    if first is None:
        raise ScenarioError("has no rows of coordinates")
    if (
        first
        and len(rows[first - 1][1]) == len(rows[first][1])
        and any(map(cells.is_number, rows[first - 1][1]))
    ):
        first -= 1  # not a title but a vertex with a slip in it, which must be reported
    return _without_header(rows[first:], hints)


def _header(row: list[str]) -> tuple[int, int, str | None] | None:
    words = [set(re.findall(r"[a-z]+", cell.lower())) for cell in row]
    for east_words, north_words, units in _HEADINGS:
        east = [
            i for i, found in enumerate(words) if found & east_words and not found & north_words
        ]
        north = [
            i for i, found in enumerate(words) if found & north_words and not found & east_words
        ]
        if (len(east) > 1 and north) or (len(north) > 1 and east):
            raise ScenarioError(f"has several columns for one coordinate: {', '.join(row)[:200]}")
        if east and north:
            said = words[east[0]]
            if said & {"ft", "feet", "km", "rad"}:
                raise ScenarioError(f"the column {row[east[0]]!r} is in neither metres nor degrees")
            if said & {"deg", "degrees"} or "°" in row[east[0]]:
                units = DEGREES
            return (
                east[0],
                north[0],
                units or (METRES if said & {"m", "metres", "meters"} else None),
            )
    return None


def _under_header(
    header: list[str], rows: list[Row], east: int, north: int, units: str | None, hints: Hints
) -> Drawing:
    rows = [row for row in rows if row[1] != header]
    for line, row in rows:
        if any(cell.lower().rstrip(":") in ("total", "sum") for cell in row):
            raise ScenarioError(f"line {line} is a total, not a vertex; remove it")
        if any(row[len(header) :]):
            raise ScenarioError(
                f"line {line} has more cells than the header; is a comma a decimal mark?"
            )
    points = _points(rows, east, north)
    if units and hints.units and units != hints.units:
        raise ScenarioError(f"its header says {units}, but units says {hints.units}")
    units = units or hints.units
    if (
        not units
        and len(points)
        and np.abs(points).max() <= 180
        and np.ptp(points, axis=0).max() < SMALLEST_METRES
    ):
        raise ScenarioError(
            f"x and y may be metres or degrees here; say which with {UNITS_SETTING}"
        )
    part = next((i for i, cell in enumerate(header) if cell.lower() in _PART_HEADINGS), len(header))
    labels = ["".join(row[part : part + 1]) for _, row in rows]
    parts = groupby(range(len(rows)), labels.__getitem__)
    return Drawing(
        [Shape([points[list(members)]], name) for name, members in parts], units or METRES
    )


def _without_header(rows: list[Row], hints: Hints) -> Drawing:
    if not hints.units:
        raise ScenarioError(
            "has no header such as lat,lon or x,y, so it may be in metres or in degrees, in either "
            f"order; add one, or set {UNITS_SETTING}, and for degrees {ORDER_SETTING}"
        )
    columns = [i for i, cell in enumerate(rows[-1][1]) if cells.is_number(cell)]
    if len(columns) != 2:
        raise ScenarioError(
            f"has {len(columns)} columns of numbers and no header to tell them apart; add one"
        )
    points, order = _points(rows, *columns), hints.order
    if hints.units == DEGREES and not order:
        beyond_the_poles = np.abs(points).max(axis=0) > 90
        if not beyond_the_poles.any():
            raise ScenarioError(
                f"either column may be the latitude; say which with {ORDER_SETTING}"
            )
        order = "lon_lat" if beyond_the_poles[0] else "lat_lon"
    return Drawing([Shape([points[:, ::-1] if order == "lat_lon" else points])], hints.units)


def _points(rows: list[Row], east: int, north: int) -> Floats:
    found = [(line, "".join(row[k : k + 1])) for line, row in rows for k in (east, north)]
    points = np.array(cells.numbers(found)).reshape(-1, 2)
    if not np.isfinite(points).all():
        raise ScenarioError("has a coordinate that is not a finite number")
    return points
