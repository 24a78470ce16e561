"""The importance density phi: a base, plus Gaussians, weighted zones and a grid."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from uav_coverage.geometry.polygons import Area, shift
from uav_coverage.geometry.types import Floats, Points


@dataclass(frozen=True)
class Gaussian:
    """Adds weight * exp(-r² / 2 sigma²)."""

    center: complex
    sigma: float
    weight: float


@dataclass(frozen=True)
class Zone:
    """Adds `weight` everywhere inside `area`."""

    area: Area
    weight: float


@dataclass(frozen=True, eq=False)
class Grid:
    """Adds `values[row, column]` inside each cell, and nothing outside the grid.

    Row 0 is the southernmost. `corner` is the south-west corner, and `cell` is width + i height.
    """

    corner: complex
    cell: complex
    values: Floats

    @cached_property
    def _padded(self) -> tuple[Floats, Floats]:
        """The values inside a frame of zeros, and each row's sum up to each cell."""
        values = np.pad(self.values, 1)
        return values, values.cumsum(axis=1) - values

    def sample(self, points: Points) -> tuple[Floats, Floats]:
        """Return the value at each point, and its integral along x from the west up to there."""
        values, sums = self._padded
        x = ((points.real - self.corner.real) / self.cell.real + 1).clip(0, values.shape[1] - 1)
        y = ((points.imag - self.corner.imag) / self.cell.imag + 1).clip(0, values.shape[0] - 1)
        row, column = y.astype(int), x.astype(int)
        value = values[row, column]
        return value, (sums[row, column] + value * (x - column)) * self.cell.real


@dataclass(frozen=True)
class Density:
    base: float = 1.0
    gaussians: tuple[Gaussian, ...] = ()
    zones: tuple[Zone, ...] = ()
    grid: Grid | None = None

    @property
    def uniform(self) -> bool:
        return not (self.gaussians or self.zones or self.grid)

    @property
    def peak(self) -> float:
        """About the largest value of phi: the base plus the largest of each other term."""
        gaussian = max((peak.weight for peak in self.gaussians), default=0.0)
        zone = max((zone.weight for zone in self.zones), default=0.0)
        return self.base + gaussian + zone + (float(self.grid.values.max()) if self.grid else 0.0)

    @cached_property
    def ceiling(self) -> float:
        """A value that phi nowhere exceeds."""
        terms = sum(term.weight for term in self.gaussians) + sum(z.weight for z in self.zones)
        return self.base + terms + (float(self.grid.values.max()) if self.grid else 0.0)

    def at(self, points: Points) -> Floats:
        """Return phi at each point."""
        value = self.plateau(points)
        for peak in self.gaussians:
            value += peak.weight * np.exp(-0.5 * (np.abs(points - peak.center) / peak.sigma) ** 2)
        if self.grid:
            value += self.grid.sample(points)[0]
        return value

    def plateau(self, points: Points) -> Floats:
        """Return the base and the zones' share of phi at each point."""
        value = np.full(points.shape, float(self.base))
        if self.zones and points.size:
            x, y = points.real, points.imag
            for index in self._zone_tree.query(shapely.box(x.min(), y.min(), x.max(), y.max())):
                zone = self.zones[index]
                value += zone.weight * shapely.contains_xy(zone.area, x, y)
        return value

    def shifted(self, by: complex) -> "Density":
        return Density(
            self.base,
            tuple(replace(peak, center=peak.center + by) for peak in self.gaussians),
            tuple(replace(zone, area=shift(zone.area, by)) for zone in self.zones),
            replace(self.grid, corner=self.grid.corner + by) if self.grid else None,
        )

    @cached_property
    def _zone_tree(self) -> shapely.STRtree:
        areas = [zone.area for zone in self.zones]
        shapely.prepare(areas)
        return shapely.STRtree(areas)
