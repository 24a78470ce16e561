"""What RViz shows, as plain data: the monitor publishes it, and a rosbag stores it."""

import math
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum

import numpy as np
import shapely
from shapely.geometry import Polygon
from shapely.geometry.base import BaseGeometry

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.overlay import intersection
from uav_coverage.geometry.polygons import rings
from uav_coverage.geometry.types import Floats, Ints, Points, Pose, as_rows, expand
from uav_coverage.objective.ages import AgeMap
from uav_coverage.objective.cell_polygons import cell_polygons
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.sight import footprint_on
from uav_coverage.report.palette import RASTER, density_raster, drawable, drone_colour

CURVE_POINTS = 40
TRAIL_POINTS = 150
SURFACE_CELLS = 36  # across the terrain's mesh, which is sent with every picture
GREY = (0.30, 0.33, 0.36, 1.0)
Rgba = tuple[float, float, float, float]


class Kind(IntEnum):
    """The values are those of visualization_msgs/Marker."""

    ARROW = 0
    LINE_STRIP = 4
    LINE_LIST = 5
    TEXT = 9
    TRIANGLES = 11


@dataclass(frozen=True)
class Mark:
    """One marker. With no `kind`, it deletes the marker that had its `ns` and `id`."""

    ns: str
    id: int
    kind: Kind | None = None
    colour: Rgba = (1.0, 1.0, 1.0, 1.0)
    scale: tuple[float, float, float] = (1.0, 1.0, 1.0)
    points: Floats = field(default_factory=lambda: np.empty((0, 3)))
    position: tuple[float, float, float] = (0.0, 0.0, 0.0)
    text: str = ""


class Scene:
    """Remembers the trails, and which markers are showing."""

    def __init__(self, mission: Mission) -> None:
        self._mission = mission
        west, south, east, north = mission.ground.region.bounds
        # The width of a line. Layers stand a fraction of it apart, so that they do not flicker.
        self._pen = min(max(east - west, north - south), 12 * mission.footprint_size) / 400
        self._mesh = mission.fence.envelope.length / 4 / SURFACE_CELLS
        self._trails: dict[int, deque[tuple[float, ...]]] = {}
        self._showing: set[tuple[str, int]] = set()
        region = drawable(mission.ground.region)
        self._fixed = [
            self._surface() if mission.terrain else self._fill("region", 0, region, GREY, -2),
            self._lines("region", 1, region, (1.0, 1.0, 1.0, 1.0), 3),
        ]
        if mission.control.filter:
            self._fixed.append(self._lines("fence", 0, drawable(mission.fence), (1, 0.6, 0, 1), 3))
        for index, zone in enumerate(mission.no_fly):
            self._fixed.append(self._fill("no_fly", index, drawable(zone), (0.9, 0.1, 0.1, 0.7), 2))
            self._fixed.append(self._lines("no_fly", -1 - index, drawable(zone), (1, 0, 0, 1), 3))

    def marks(self, agents: Ints, poses: Floats, covering: Iterable[bool]) -> list[Mark]:
        """Return the whole picture, with deletions for whatever has gone from it."""
        mission, marks = self._mission, list(self._fixed)
        fleet = {
            index: Pose(*row) for index, row in zip(agents.tolist(), poses.tolist(), strict=True)
        }
        seeing = [index for index, covers in zip(fleet, covering, strict=True) if covers]
        sensors = [mission.drones[index].sensor for index in seeing]
        places = [mission.above_ground(fleet[index]) for index in seeing]
        parts = cell_polygons(mission.ground.region, sensors, places, CURVE_POINTS)
        for index, footprint, cell in zip(seeing, parts.footprints, parts.cells, strict=True):
            colour = drone_colour(index)
            if mission.terrain and not footprint.is_empty:
                rim = footprint_on(mission.terrain, mission.drones[index].sensor, fleet[index])
                footprint = Polygon(as_rows(rim))
                cell = intersection(cell, footprint.buffer(0))
            marks.append(self._fill("cells", index, cell, (*colour, 0.5), 1))
            marks.append(self._lines("footprints", index, footprint, (*colour, 1.0), 3))
        for number, (_, area) in enumerate(parts.common):
            marks.append(self._fill("common_regions", number, area, (0.8, 0.8, 0.8, 0.7), 1))
        for index, pose in fleet.items():
            marks += self._drone(index, pose)
        self._trails = {index: self._trails[index] for index in fleet}

        marks = [mark for mark in marks if mark.kind is Kind.TEXT or len(mark.points) > 1]
        showing = {(mark.ns, mark.id) for mark in marks}
        gone, self._showing = self._showing - showing, showing
        return marks + [Mark(*key) for key in sorted(gone)]

    def _drone(self, index: int, pose: Pose) -> list[Mark]:
        pen, colour, place = self._pen, (*drone_colour(index), 1.0), pose[:3]
        trail = self._trails.setdefault(index, deque(maxlen=TRAIL_POINTS))
        if not trail or math.dist(trail[-1], place) > 5 * pen:
            trail.append(place)
        nose = 7 * pen * np.array([math.cos(pose.yaw), math.sin(pose.yaw), 0.0])
        arrow = np.array([np.subtract(place, nose), np.add(place, nose)])
        below = self._mission.in_map(pose._replace(z=0.0))[:3]
        above, name = (pose.x, pose.y, pose.z + 12 * pen), self._mission.names[index]
        return [
            Mark("drones", index, Kind.ARROW, colour, (3 * pen, 7 * pen, 7 * pen), arrow),
            Mark(
                "plumb_lines",
                index,
                Kind.LINE_LIST,
                colour,
                (pen / 3, 0, 0),
                np.array([place, below]),
            ),
            Mark("names", index, Kind.TEXT, scale=(0.0, 0.0, 10 * pen), position=above, text=name),
            Mark(
                "trails", index, Kind.LINE_STRIP, colour, (pen / 2, 0, 0), np.array([*trail, place])
            ),
        ]

    def _surface(self) -> Mark:
        """RViz lights triangles by their normals, so one colour is enough to show the hills."""
        west, south, east, north = self._mission.fence.bounds
        x, y = (
            np.arange(west, east + self._mesh, self._mesh),
            np.arange(south, north + self._mesh, self._mesh),
        )
        nodes = x + 1j * y[:, None]
        a, b, c, d = nodes[:-1, :-1], nodes[:-1, 1:], nodes[1:, 1:], nodes[1:, :-1]
        points = self._lift(np.stack([a, b, c, a, c, d], axis=-1).ravel(), -4)
        return Mark("terrain", 0, Kind.TRIANGLES, (0.42, 0.47, 0.36, 1.0), points=points)

    def _fill(self, ns: str, number: int, area: BaseGeometry, colour: Rgba, layer: int) -> Mark:
        points = triangles(area)
        if self._mission.terrain:
            points = _split(points.reshape(-1, 3), 2 * self._mesh).ravel()
        return Mark(ns, number, Kind.TRIANGLES, colour, points=self._lift(points, layer))

    def _lines(self, ns: str, number: int, area: BaseGeometry, colour: Rgba, layer: int) -> Mark:
        if self._mission.terrain:
            area = shapely.segmentize(area, self._mesh)
        points = self._lift(_edges(area).ravel(), layer)
        return Mark(ns, number, Kind.LINE_LIST, colour, (self._pen, 0.0, 0.0), points)

    def _lift(self, points: Points, layer: int) -> Floats:
        z, terrain = np.full(len(points), layer * self._pen / 5), self._mission.terrain
        return np.stack(
            [points.real, points.imag, 3 * z + terrain.height(points) if terrain else z], 1
        )


def _split(corners: Points, longest: float) -> Points:
    """Halve triangles across their longest sides, until none is longer, so that they can drape."""
    while True:
        sides = np.abs(np.roll(corners, -1, axis=1) - corners)
        large = sides.max(axis=1, initial=0.0) > longest
        if not large.any():
            return corners
        order = (sides[large].argmax(axis=1)[:, None] + np.arange(3)) % 3
        a, b, c = np.take_along_axis(corners[large], order, axis=1).T
        corners = np.vstack([corners[~large], np.c_[a, (a + b) / 2, c], np.c_[(a + b) / 2, b, c]])


def triangles(area: BaseGeometry) -> Points:
    """Return counter-clockwise triangles that fill the area, three points each.

    Vertical lines through the vertices cut it into strips, in which its edges pair up as the
    bottoms and tops of trapezoids. This holds for holes too.
    """
    edges = _edges(area)
    xs = np.unique(edges.real)
    first, last = np.sort(xs.searchsorted(edges.real), axis=1).T
    edge, offset = expand(last - first)
    strip = first[edge] + offset
    start, step = edges[edge, 0], edges[edge, 1] - edges[edge, 0]
    left = start + step * (xs[strip] - start.real) / step.real
    right = start + step * (xs[strip + 1] - start.real) / step.real
    order = np.lexsort((left.imag + right.imag, strip))
    bottom, top = order[::2], order[1::2]
    corners = [left[bottom], right[bottom], right[top], left[bottom], right[top], left[top]]
    return np.stack(corners, axis=1).ravel()


def density_cells(ground: Ground) -> tuple[Ints, complex, float]:
    """Return phi as an occupancy grid, row by row from the south, with its corner and cell.

    It runs from 0, which RViz leaves clear, where phi is least, to 98 where it is most: RViz gives
    99 and 100 other meanings.
    """
    values, corner, cell = density_raster(ground)
    inside = np.isfinite(values)
    values = np.where(inside, values - values[inside].min(initial=np.inf), 0.0)
    return np.rint(98 * values / (values.max() or 1.0)).astype(np.int8), corner, cell


def age_cells(ages: AgeMap, now: float, began: float) -> tuple[Ints, complex, float]:
    """Return the ages likewise, from 1 for the freshest ground to 98 for the oldest."""
    stride = math.ceil(max(ages.seen.shape) / RASTER)
    values = ages.ages(now, began)[stride // 2 :: stride, stride // 2 :: stride]
    inside = np.isfinite(values)
    top = np.percentile(values[inside], 99.5) if inside.any() else 0.0
    scaled = np.where(inside, 1 + 97 * np.minimum(values / (top or 1.0), 1.0), 0.0)
    return np.rint(scaled).astype(np.int8), ages.corner, ages.cell * stride


def _edges(area: BaseGeometry) -> Points:
    pairs = [np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings(area)]
    return np.concatenate([np.empty((0, 2), dtype=complex), *pairs])
