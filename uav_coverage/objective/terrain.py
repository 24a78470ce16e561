"""The height of the ground, interpolated bilinearly between the cells of an elevation raster."""

import math
from functools import cached_property

import numpy as np

from uav_coverage.geometry.types import Floats, Mask, Points, Pose

RAY_STEPS = 48  # into which a ray is cut to find where it meets the ground
LONGEST_RAY = 5.0  # times the drone's height above the ground below it


def terms(points: Points) -> Floats:
    """Return the terms of a quadratic in x and y, as the last axis."""
    x, y = points.real, points.imag
    return np.stack([np.ones_like(x), x, y, x * x, x * y, y * y], axis=-1)


class Terrain:
    """Heights are above the level plane of `map`, which lies at `plane` above sea level.

    The raster keeps its own cells. A quadratic about `centre` leads from `map` to its column + i
    row, which is right to millimetres over a site. Beyond the raster its edge goes on level.
    """

    def __init__(self, heights: Floats, centre: complex, to_cells: Points, plane: float) -> None:
        self.heights = np.pad(heights, ((0, 1), (0, 1)), mode="edge")
        self.plane, self._centre = plane, centre
        self._to_cells: list[complex] = to_cells.tolist()
        self._last_row, self._last_column = heights.shape[0] - 1, heights.shape[1] - 1
        self.lowest = float(heights.min())
        self._cell = 1 / abs(to_cells[1:3].real @ [1, 1j]), 1 / abs(to_cells[1:3].imag @ [1, 1j])

    @property
    def resolution(self) -> float:
        """The shorter side of a cell, in metres."""
        return float(min(self._cell))

    @cached_property
    def steepest(self) -> float:
        """A bound on the slope, as rise over run."""
        across = np.abs(np.diff(self.heights, axis=1)) / self._cell[0]
        up = np.abs(np.diff(self.heights, axis=0)) / self._cell[1]
        across, up = np.maximum(across[1:], across[:-1]), np.maximum(up[:, 1:], up[:, :-1])
        return float(np.hypot(across, up).max())

    def height(self, points: Points) -> Floats:
        one, x_, y_, xx, xy, yy = self._to_cells
        x, y = points.real - self._centre.real, points.imag - self._centre.imag
        place = one + x * (x_ + x * xx + y * xy) + y * (y_ + y * yy)
        across, up = place.real.clip(0, self._last_column), place.imag.clip(0, self._last_row)
        column, row = across.astype(int), up.astype(int)
        across, up, width = across - column, up - row, self._last_column + 2
        first, flat = row * width + column, self.heights.ravel()
        south = flat[first] * (1 - across) + flat[first + 1] * across
        north = flat[first + width] * (1 - across) + flat[first + width + 1] * across
        found: Floats = south + (north - south) * up
        return found

    def height_at(self, point: complex) -> float:
        """The same for one point. The safety filter asks for a dozen in each tick."""
        one, x_, y_, xx, xy, yy = self._to_cells
        x, y = point.real - self._centre.real, point.imag - self._centre.imag
        place = one + x * (x_ + x * xx + y * xy) + y * (y_ + y * yy)
        across, up, item = place.real, place.imag, self.heights.item
        if not (0 <= across <= self._last_column and 0 <= up <= self._last_row):
            across, up = min(max(across, 0), self._last_column), min(max(up, 0), self._last_row)
        column, row = int(across), int(up)
        across, up = across - column, up - row
        south = item(row, column) * (1 - across) + item(row, column + 1) * across
        north = item(row + 1, column) * (1 - across) + item(row + 1, column + 1) * across
        return float(south + (north - south) * up)

    def drape(self, eye: Pose, rays: Points) -> Points:
        """Return where rays first meet the ground. Each goes so far sideways for a metre down."""
        above = max(eye.z - self.height_at(eye.xy), 0.0)
        drops = np.linspace(0, min(eye.z - self.lowest, LONGEST_RAY * above), RAY_STEPS + 1)[
            :, None
        ]
        clear = eye.z - drops - self.height(eye.xy + drops * rays)
        clear[0], clear[-1] = np.maximum(clear[0], 1e-12), np.minimum(clear[-1], 0.0)
        hit, each = (clear <= 0).argmax(axis=0), np.arange(len(rays))
        before, after = clear[hit - 1, each], clear[hit, each]
        landed: Points = eye.xy + rays * drops[1] * (hit - 1 + before / (before - after))
        return landed

    def in_sight(self, eye: Pose, points: Points, heights: Floats) -> Mask:
        """Return which points of the ground, at those `heights`, no other ground hides."""
        way, drop = points - eye.xy, eye.z - heights
        seen = np.ones(points.shape, dtype=bool)
        shallow = np.abs(way) * self.steepest > drop  # a ray steeper than any slope is clear
        if shallow.any():
            way, drop = way[shallow], drop[shallow]
            count = min(math.ceil(2 * np.abs(way).max() / self.resolution) + 8, 2 * RAY_STEPS)
            clear = np.ones(len(way), dtype=bool)
            for share in np.arange(1, count) / count:
                clear &= eye.z - share * drop > self.height(eye.xy + share * way) - 1e-6
            seen[shallow] = clear
        return seen
