"""When each part of the region was last in a footprint, on a grid of square cells."""

import math

import numpy as np

from uav_coverage.geometry.types import Floats, Ints, Mask, Points
from uav_coverage.objective.ground import Ground

EVERYWHERE = (slice(None), slice(None))


class AgeMap:
    """Row 0 is the southernmost. A cell is seen when its centre is."""

    def __init__(self, ground: Ground, cell: float, margin: float = 0.0) -> None:
        """The grid reaches `margin` beyond the region, and at least one cell."""
        west, south, east, north = ground.region.bounds
        margin += cell
        self.cell, self.corner = cell, complex(west - margin, south - margin)
        self._x = self.corner.real + cell * (np.arange((east - west + 2 * margin) / cell) + 0.5)
        self._y = self.corner.imag + cell * (np.arange((north - south + 2 * margin) / cell) + 0.5)
        self.inside: Mask = ground.holds(self.centres() - ground.origin)
        #: The time of each cell's last look, or minus infinity.
        self.seen: Floats = np.full(self.inside.shape, -np.inf)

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

    def sweep(self, outline: Points, moved: complex, time: float) -> None:
        """Mark what a convex, counter-clockwise footprint passed over as it `moved` to here."""
        edges = np.concatenate([outline[1:], outline[:1]]) - outline
        # The swept shape is convex too: the same edges, and two along the motion.
        normals = np.concatenate([-1j * edges, [1j * moved, -1j * moved, 1, -1, 1j, -1j]]).conj()
        reach = (normals[:, None] * outline).real.max(axis=1) - (normals * moved).real.clip(None, 0)
        east, west, north, south = reach[-4:].tolist()
        window = self.window(complex(-west, -south), complex(east, north))
        within = (normals[:-4, None, None] * self.centres(window)).real <= reach[:-4, None, None]
        part = self.seen[window]
        part[within.all(axis=0) & (part < time)] = time

    def ages(self, now: float, began: float) -> Floats:
        """Return every cell's age, or NaN outside the region. Unseen ground ages from `began`."""
        return np.where(self.inside, now - np.maximum(self.seen, began), np.nan)
