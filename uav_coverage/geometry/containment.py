"""Which of many points lie in an area."""

import numpy as np
import shapely

from uav_coverage.geometry.polygons import Area, rings
from uav_coverage.geometry.types import Floats, Mask, Points, cross

FEW_SIDES = 16  # up to which a convex area is quicker to test side by side than by Shapely
MOST_POINTS = 50_000  # beyond which that would take too much memory


class Containment:
    def __init__(self, area: Area) -> None:
        self._area, loops = area, rings(area)
        shapely.prepare(area)
        #: Of a small convex area: each side's inward normal, and how far along it the side lies.
        self._sides: tuple[Floats, Floats] | None = None
        if len(loops) == 1 and len(loops[0]) <= FEW_SIDES + 1:
            starts, steps = loops[0][:-1], np.diff(loops[0])
            if (cross(steps, np.roll(steps, -1)) > 0).all():
                self._sides = np.c_[-steps.imag, steps.real], cross(steps, starts)[:, None]

    def __call__(self, points: Points) -> Mask:
        """A point on the boundary is outside."""
        if self._sides is None or points.ndim != 1 or len(points) > MOST_POINTS:
            return np.asarray(shapely.contains_xy(self._area, points.real, points.imag))
        normals, levels = self._sides
        inside: Mask = (normals @ np.array([points.real, points.imag]) > levels).all(axis=0)
        return inside
