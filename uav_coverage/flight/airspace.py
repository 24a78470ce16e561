"""Where drones may fly, and the shortest way through it."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry import MultiPolygon, Point
from shapely.geometry.base import BaseGeometry

from uav_coverage.geometry.edge_index import EdgeIndex
from uav_coverage.geometry.overlay import difference, union
from uav_coverage.geometry.polygons import Area, areal, polygons, rings
from uav_coverage.geometry.types import Floats, Mask, Points, as_points, as_rows, cross

# The route graph tests every pair of corners, so a ragged outline is coarsened to this many.
MOST_CORNERS = 300


class Airspace:
    """The fence less the no-fly zones. Goals and routes keep `clearance` from its walls."""

    def __init__(self, fence: Area, no_fly: Sequence[Area], clearance: float) -> None:
        self.free = difference(fence, union(no_fly))
        self.clearance = clearance
        shapely.prepare(self.free)

    def allows(self, point: complex) -> bool:
        return bool(shapely.intersects_xy(self.free, point.real, point.imag))

    def way_back(self, point: complex) -> complex:
        """Return the vector from a point outside the airspace to the closest point inside."""
        line = shapely.shortest_line(self.free, Point(point.real, point.imag))
        return complex(*shapely.get_coordinates(line)[0]) - point

    def walls_near(self, point: complex, radius: float) -> Points:
        """Return the vector to the closest point of each wall within `radius`."""
        _, edge = self._walls.near(np.array([point]), np.array([radius]))
        start, step = self._walls.start[edge] - point, self._walls.step[edge]
        closest: Points = start + step * (-start / step).real.clip(0.0, 1.0)
        return closest[np.abs(closest) < radius]

    def room_at(self, point: complex) -> "Room":
        """Return the connected part of the airspace that holds, or is nearest to, `point`."""
        spot = Point(point.real, point.imag)
        return min(self._rooms, key=lambda room: room.area.distance(spot))

    @cached_property
    def _walls(self) -> EdgeIndex:
        return EdgeIndex([self.free])

    @cached_property
    def _rooms(self) -> list["Room"]:
        lanes = _inset(self.free, self.clearance / 2)
        parts = polygons(_inset(self.free, self.clearance)) or polygons(self.free)
        return [Room(MultiPolygon([part]), lanes, self.clearance) for part in parts]


class Room:
    """One connected part of the airspace. A straight leg is flyable if it stays in `lanes`."""

    def __init__(self, area: MultiPolygon, lanes: MultiPolygon, clearance: float) -> None:
        self.area = area
        self._lanes = lanes
        self.clearance = clearance
        shapely.prepare([area, lanes])

    def allows(self, point: complex) -> bool:
        return bool(shapely.intersects_xy(self.area, point.real, point.imag))

    def holds(self, points: Points) -> Mask:
        return np.asarray(shapely.intersects_xy(self.area, points.real, points.imag))

    def nearest(self, points: Points) -> Points:
        """Return the points, with those outside the room moved to its edge."""
        outside = ~self.holds(points)
        if outside.any():
            lines = shapely.shortest_line(self.area, shapely.points(as_rows(points[outside])))
            points = points.copy()
            points[outside] = as_points(shapely.get_coordinates(lines)[::2])
        return points

    def route(self, start: complex, goal: complex) -> list[complex]:
        """Return the waypoints of the shortest route, ending with `goal`."""
        ends = self.nearest(np.array([start, goal]))
        if self._visible(ends[0], ends[1:])[0] or not len(self._corners):
            return [goal]
        corners = self._corners
        first, cost = (
            np.where(self._visible(end, corners), np.abs(corners - end), np.inf) for end in ends
        )
        following = np.full(len(corners), -1)
        while True:  # Bellman-Ford, backwards from the goal
            through = self._legs + cost
            shorter = through.min(axis=1) < cost - 1e-9
            if not shorter.any():
                break
            following[shorter] = through.argmin(axis=1)[shorter]
            cost = np.minimum(cost, through.min(axis=1))
        corner = int((first + cost).argmin())
        waypoints = []
        while corner >= 0 and np.isfinite(cost[corner]):
            waypoints.append(complex(corners[corner]))
            corner = int(following[corner])
        return [*waypoints, goal]

    def _visible(self, point: complex, targets: Points) -> Mask:
        legs = np.stack([np.full(len(targets), point), targets], axis=1)
        return np.asarray(shapely.covers(self._lanes, shapely.linestrings(as_rows(legs))))

    @cached_property
    def _corners(self) -> Points:
        """The corners that jut into the room: a shortest route turns nowhere else."""
        area, coarseness = self.area, self.clearance
        while True:
            found = [np.empty(0, dtype=complex)]
            for ring in rings(area):
                edges = np.diff(ring)
                found.append(ring[:-1][cross(np.roll(edges, 1), edges) < 0])
            corners = np.concatenate(found)
            if len(corners) <= MOST_CORNERS:
                return corners
            area, coarseness = _inset(self.area, coarseness), coarseness * 2

    @cached_property
    def _legs(self) -> Floats:
        corners = self._corners
        legs = np.full((len(corners), len(corners)), np.inf)
        for i in range(1, len(corners)):
            clear = self._visible(corners[i], corners[:i])
            legs[i, :i] = legs[:i, i] = np.where(clear, np.abs(corners[:i] - corners[i]), np.inf)
        return legs


def _inset(area: BaseGeometry, distance: float) -> MultiPolygon:
    """Shrink by about `distance`, and drop the detail that is small beside it."""
    plain = area.simplify(distance / 8)
    return areal(plain.buffer(-distance, join_style="mitre", mitre_limit=2).simplify(distance / 8))
