"""Many Gaussians summed into one table, whose cost does not grow with their number.

It is right to about 0.1% of their peak: enough to weigh moves by, but not for the gradient.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from uav_coverage.geometry.types import Floats, Points

NODES_PER_SIGMA = 10.0


@dataclass(frozen=True, eq=False)
class Table:
    corner: complex  # the south-west node
    step: float
    sigma: float  # of the narrowest
    #: At each node, phi + i times its integral along x from the west.
    nodes: Points

    @classmethod
    def of(
        cls, peaks: Sequence[tuple[complex, float, float]], low: complex, high: complex
    ) -> "Table":
        """Each peak is a centre, a sigma and a weight. The table spans a box."""
        centres, sigmas, weights = (
            np.array(column)[:, None] for column in zip(*peaks, strict=True)
        )
        step = float(sigmas.min()) / NODES_PER_SIGMA
        x, y = (
            np.arange(a, b + 2 * step, step)
            for a, b in ((low.real, high.real), (low.imag, high.imag))
        )
        across, up = (x - centres.real) / sigmas, (y - centres.imag) / sigmas
        summed = sigmas * math.sqrt(math.pi / 2) * np.vectorize(math.erf)(across / math.sqrt(2))
        nodes = (weights * np.exp(-0.5 * up**2)).T @ (np.exp(-0.5 * across**2) + 1j * summed)
        return cls(low, step, float(sigmas.min()), nodes)

    def sample(self, points: Points) -> tuple[Floats, Floats]:
        """Return phi, and its integral along x, at points in the box."""
        rows, columns = self.nodes.shape
        across = ((points.real - self.corner.real) / self.step).clip(0, columns - 1.001)
        up = ((points.imag - self.corner.imag) / self.step).clip(0, rows - 1.001)
        column, row = across.astype(int), up.astype(int)
        first, flat, across = row * columns + column, self.nodes.ravel(), across - column
        south, north = flat.take(first), flat.take(first + columns)
        south += (flat.take(first + 1) - south) * across
        north += (flat.take(first + columns + 1) - north) * across
        found = south + (north - south) * (up - row)
        return found.real, found.imag
