"""The edges of polygons, indexed so that a long outline costs only where it is near."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from uav_coverage.geometry.polygons import rings
from uav_coverage.geometry.types import Floats, Ints, Points, as_rows

FEW_EDGES = 32  # below this, trying them all is quicker than asking the index


class EdgeIndex:
    """The directed edges of some areas. `area` says which of them each edge bounds."""

    def __init__(self, areas: Sequence[BaseGeometry]) -> None:
        loops = [(index, ring) for index, area in enumerate(areas) for ring in rings(area)]
        self.start: Points = np.concatenate([ring[:-1] for _, ring in loops])
        self.step: Points = np.concatenate([np.diff(ring) for _, ring in loops])
        self.area: Ints = np.concatenate([np.full(len(ring) - 1, index) for index, ring in loops])
        ends = np.stack([self.start, self.start + self.step], axis=1)
        self._tree = shapely.STRtree(np.asarray(shapely.linestrings(as_rows(ends))))

    def near(self, centre: Points, radius: Floats) -> tuple[Ints, Ints]:
        """Return (circle, edge) pairs that include every edge that touches each circle."""
        if len(self.start) < FEW_EDGES:
            offset = centre[:, None] - self.start
            along = np.minimum(np.maximum((offset / self.step).real, 0.0), 1.0)
            circle, edge = (np.abs(offset - along * self.step) < radius[:, None]).nonzero()
            return circle, edge
        x, y = centre.real, centre.imag
        circle, edge = self._tree.query(shapely.box(x - radius, y - radius, x + radius, y + radius))
        return circle, edge
