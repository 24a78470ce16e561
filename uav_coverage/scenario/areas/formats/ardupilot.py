"""ArduPilot's and Mission Planner's fences and polygons. Latitude comes first."""

import re

import numpy as np
import shapely

from uav_coverage.scenario.areas.drawing import DEGREES, Drawing, Hints, Kind, Shape, empty
from uav_coverage.scenario.areas.formats import cells, table
from uav_coverage.scenario.areas.labels import Label
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import FARTHEST

# MAVLink's MAV_CMD_NAV_FENCE_*. A vertex's first parameter counts its polygon's vertices, and a
# circle's is its radius.
INCLUSION_VERTEX, EXCLUSION_VERTEX, INCLUSION_CIRCLE, EXCLUSION_CIRCLE = 5001, 5002, 5003, 5004
COLUMNS, COMMAND, PARAMETER, LATITUDE, LONGITUDE = 12, 3, 4, 8, 9
_HEADER = re.compile(r'^[ \t"]*QGC[ \t,;"]+WPL.*', re.I | re.M)


def is_item_list(text: str) -> bool:
    return bool(_HEADER.search(text[:1000]))


def read_items(text: str) -> Drawing:
    """Read a list of mission items, as Mission Planner and MAVProxy save a fence."""
    if not (header := _HEADER.search(text)):
        raise ScenarioError("does not start with QGC WPL, as a list of waypoints does")
    rows = cells.rows("\n" * text.count("\n", 0, header.end()) + text[header.end() :])
    for line, row in rows:
        if len(row) < COLUMNS or any(row[COLUMNS:]):
            raise ScenarioError(f"line {line} has {len(row)} columns, not {COLUMNS}")
    items = np.reshape([_fence_item(*row) for row in rows], (-1, 4))
    inside: list[Shape] = []
    outside: list[Shape] = []
    index = others = 0
    while index < len(items):
        (command, size), line, count = items[index, :2], rows[index][0], 1
        group = inside if command in (INCLUSION_VERTEX, INCLUSION_CIRCLE) else outside
        kind = "fence" if group is inside else "exclusion"
        label = Label((f"{kind} {len(group) + 1}", kind))
        if command in (INCLUSION_VERTEX, EXCLUSION_VERTEX):
            count = int(np.clip(size, 1, len(items)))
            vertices = items[index : index + count]
            if len(vertices) != size or (vertices[:, :2] != (command, size)).any():
                raise ScenarioError(f"line {line}: a polygon lacks some of its {size:g} vertices")
            group.append(Shape([vertices[:, 2:]], label=label))
        elif command:
            if not 0.01 < size < FARTHEST:
                raise ScenarioError(f"line {line}: {size:g} is no radius for a circle")
            group.append(Shape([items[index : index + 1, 2:]], Kind.CIRCLE, label, float(size)))
        else:
            others += 1
        index += count
    rest = [empty(Label(("mission items",)), f"{others} waypoints or commands")] if others else []
    return Drawing(rest, fences=inside, no_fly=outside)


def _fence_item(line: int, row: list[str]) -> list[float]:
    """Return its command, parameter, longitude and latitude, or zeros if it is no fence's."""
    if not INCLUSION_VERTEX <= cells.numbers([(line, row[COMMAND])])[0] <= EXCLUSION_CIRCLE:
        return [0.0] * 4
    return cells.numbers([(line, row[k]) for k in (COMMAND, PARAMETER, LONGITUDE, LATITUDE)])


def read_vertices(text: str, is_fence: bool) -> Drawing:
    """Read a .poly, or a .fen, which has a return point before its vertices."""
    if re.search(r"^END[ \t]*$", text, re.M):
        raise ScenarioError("is an Osmosis polygon filter, not a Mission Planner polygon")
    return as_fence(table.read(text, Hints(DEGREES, "lat_lon")), is_fence)


def as_fence(drawing: Drawing, is_fence: bool = False) -> Drawing:
    """Take a table for a fence if it has that form: a return point, and then a closed ring."""
    if len(drawing.areas) != 1 or drawing.areas[0].kind != Kind.POLYGON:
        return drawing
    points = drawing.areas[0].points
    if len(points) < 4 or drawing.units != DEGREES or not (np.abs(points) <= 360).all():
        return drawing
    closes_on = [np.array_equal(points[k], points[-1]) for k in (0, 1)]
    returns = closes_on == [False, True]
    if is_fence and not any(closes_on):
        returns = bool(shapely.contains_xy(shapely.Polygon(points[1:]), *points[0]))
        if not returns:
            raise ScenarioError("its first row must be the return point, inside the fence")
    if not returns and not is_fence:
        return drawing
    rest = [empty(Label(("return point",)), "the first row, which is no vertex")] if returns else []
    fence = Shape([points[1:] if returns else points], label=Label(("fence 1", "fence")))
    return Drawing(rest, fences=[fence], no_fly=[])
