"""What is to be watched: the region and its density, made ready for the integrals."""

from copy import copy
from dataclasses import replace
from functools import cached_property

import numpy as np

from uav_coverage.geometry.containment import Containment
from uav_coverage.geometry.edge_index import EdgeIndex
from uav_coverage.geometry.overlay import intersection
from uav_coverage.geometry.polygons import Area, shift
from uav_coverage.geometry.types import Floats, Mask, Points
from uav_coverage.objective.density import Density, Gaussian
from uav_coverage.objective.table import NODES_PER_SIGMA, Table

MANY_GAUSSIANS, MOST_NODES_ACROSS = 3, 1200


class Ground:
    """The region and phi, in `map` and, for precision, also relative to a nearby `origin`."""

    def __init__(self, region: Area, density: Density) -> None:
        self.region = region
        self.density = density
        self.area = region.area
        west, south, east, north = region.bounds
        self.origin = complex(west + east, south + north) / 2
        self._local_region = shift(region, -self.origin)
        self._inside = Containment(self._local_region)
        self.local_density = density.shifted(-self.origin)
        #: In a `sketch`, the Gaussians that `local_density` lacks.
        self.table: Table | None = None

    @cached_property
    def sketch(self) -> "Ground":
        """The same ground, for rough measurements: many Gaussians are summed into one table."""
        west, south, east, north = self._local_region.bounds
        narrowest = NODES_PER_SIGMA * max(east - west, north - south) / MOST_NODES_ACROSS
        peaks = self.local_density.gaussians
        if len(wide := [peak for peak in peaks if peak.sigma >= narrowest]) < MANY_GAUSSIANS:
            return self
        sketch, rest = copy(self), tuple(peak for peak in peaks if peak.sigma < narrowest)
        sketch.local_density = replace(self.local_density, gaussians=rest)
        terms = [(peak.center, peak.sigma, peak.weight) for peak in wide]
        sketch.table = Table.of(terms, complex(west, south), complex(east, north))
        return sketch

    @cached_property
    def edges(self) -> EdgeIndex:
        """Every edge at which phi jumps, relative to `origin`. Area 0 is the region."""
        zones = [intersection(zone.area, self._local_region) for zone in self.local_density.zones]
        return EdgeIndex([self._local_region, *zones])

    @cached_property
    def jumps(self) -> Floats:
        """By how much the base and the zones raise phi on the inner side of each edge."""
        weights = [self.density.base, *(zone.weight for zone in self.density.zones)]
        return np.array(weights, dtype=float)[self.edges.area]

    def holds(self, local_points: Points) -> Mask:
        """Return which points, given relative to `origin`, lie in the region."""
        return self._inside(local_points)

    def with_peaks(self, peaks: tuple[Gaussian, ...]) -> "Ground":
        return Ground(self.region, replace(self.density, gaussians=self.density.gaussians + peaks))
