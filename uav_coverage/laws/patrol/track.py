"""A line to fly along, by distance from its start."""

import numpy as np

from uav_coverage.geometry.types import Floats, Points


class Track:
    def __init__(self, points: Points, closed: bool = False) -> None:
        self.points = np.append(points, points[0]) if closed else points
        self._along = np.append(0.0, np.abs(np.diff(self.points)).cumsum())
        self._closed = closed
        self.length = max(float(self._along[-1]), 1e-9)

    def at(self, distances: Floats) -> Points:
        where = distances % self.length if self._closed else distances
        return np.asarray(np.interp(where, self._along, self.points))

    def point(self, distance: float) -> complex:
        return complex(self.at(np.array(distance)))

    def evenly(self, spacing: float) -> Points:
        count = int(self.length / spacing) + 3
        return self.at(np.linspace(0, self.length, count, endpoint=not self._closed))
