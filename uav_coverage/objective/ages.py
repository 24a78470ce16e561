"""When each part of the region was last in a footprint, on a grid of square cells."""

import math

import numpy as np

from uav_coverage.geometry.types import Floats, Ints, Mask, Points, Pose
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.terrain import Terrain

EVERYWHERE = (slice(None), slice(None))


class AgeMap:
    """Row 0 is the southernmost. A cell is seen when its centre is."""

    def __init__(self, ground: Ground, cell: float, terrain: Terrain | None = None) -> None:
        west, south, east, north = ground.region.bounds
        margin, self._terrain = cell, terrain
        self.cell, self.corner = cell, complex(west - margin, south - margin)
        self._x = self.corner.real + cell * (np.arange((east - west + 2 * margin) / cell) + 0.5)
        self._y = self.corner.imag + cell * (np.arange((north - south + 2 * margin) / cell) + 0.5)
        self.inside: Mask = ground.holds(self.centres() - ground.origin)
        #: The time of each cell's last look, or minus infinity.
        self.seen: Floats = np.full(self.inside.shape, -np.inf)
        self._heights = terrain.height(self.centres()) if terrain else None

    def centres(self, window: tuple[slice, slice] = EVERYWHERE) -> Points:
        points: Points = self._x[window[1]] + 1j * self._y[window[0], None]
        return points

    def index(self, points: Points) -> Ints:
        """Return each point's place in the flattened grid. Beyond it, that is a cell of its rim."""
        rows, columns = self.seen.shape
        place = (points - self.corner) / self.cell
        row, column = place.imag.clip(0, rows - 1), place.real.clip(0, columns - 1)
        index: Ints = row.astype(int) * columns + column.astype(int)
        return index

    def centre(self, index: int) -> complex:
        row, column = divmod(index, len(self._x))
        return complex(self._x[column], self._y[row])

    def window(self, low: complex, high: complex) -> tuple[slice, slice]:
        """Return the rows and columns of the cells whose centres lie in a box."""
        first, last = (low - self.corner) / self.cell, (high - self.corner) / self.cell
        return (
            slice(max(math.ceil(first.imag - 0.5), 0), max(math.floor(last.imag + 0.5), 0)),
            slice(max(math.ceil(first.real - 0.5), 0), max(math.floor(last.real + 0.5), 0)),
        )

    def sweep(self, eye: Pose, rays: Points, moved: complex, time: float) -> None:
        """Mark what a camera saw as it `moved` to `eye`, which is in `map`.

        `rays` is its convex, counter-clockwise footprint from a height of 1 m, about the drone.
        """
        edges = np.concatenate([rays[1:], rays[:1]]) - rays
        # The swept shape is convex too: the same edges, and two along the motion.
        normals = np.concatenate([-1j * edges, [1j * moved, -1j * moved, 1, -1, 1j, -1j]]).conj()
        reach, behind = (
            (normals[:, None] * rays).real.max(axis=1),
            (normals * moved).real.clip(None, 0),
        )
        here, terrain, drop = eye.xy, self._terrain, eye.z
        if terrain:  # the footprint reaches furthest downhill
            above = eye.z - terrain.height_at(here)
            drop = min(
                eye.z - terrain.lowest, above / max(1 - terrain.steepest * reach[-4:].max(), 0.3)
            )
        east, west, north, south = (np.maximum(reach[-4:], 0) * drop - behind[-4:]).tolist()
        window = self.window(here - complex(west, south), here + complex(east, north))
        centres, part = self.centres(window), self.seen[window]
        drops = eye.z if self._heights is None else eye.z - self._heights[window]
        within = (normals[:-4, None, None] * (centres - here)).real + behind[:-4, None, None]
        fresh = (within <= reach[:-4, None, None] * drops).all(axis=0) & (part < time)
        if terrain and self._heights is not None:
            fresh[fresh] = terrain.in_sight(eye, centres[fresh], self._heights[window][fresh])
        part[fresh] = time

    def ages(self, now: float, began: float) -> Floats:
        """Return every cell's age, or NaN outside the region. Unseen ground ages from `began`."""
        return np.where(self.inside, now - np.maximum(self.seen, began), np.nan)
