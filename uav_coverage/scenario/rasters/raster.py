"""A raster's place on `map`, apart from its values, so that only a window of them need be read."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import shapely

from uav_coverage.geometry.polygons import Area
from uav_coverage.geometry.types import Floats, Points, as_points, as_rows
from uav_coverage.scenario import crs
from uav_coverage.scenario.areas.drawing import CRS_SETTING, DEGREES, METRES, UNITS_SETTING, Hints
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import LARGEST, MOST_CELLS

MISSES = f"misses the site; check where it lies, and set {CRS_SETTING} or {UNITS_SETTING}"


@dataclass(frozen=True)
class Raster:
    """Row 0 is the southernmost. `corner` and `cell` are east + i north, in its own coordinates."""

    corner: complex  # south-west
    cell: complex
    shape: tuple[int, int]  # rows, columns
    read: Callable[[range, range], Floats]  # those rows and columns, with NaN for a missing cell
    system: crs.System | None = None  # None for metres on `map`
    origin: Origin | None = None
    unit: str = ""  # of its values, if it says

    @classmethod
    def of(cls, corner: complex, cell: complex, values: Floats) -> "Raster":
        def read(rows: range, columns: range) -> Floats:
            return values[rows.start : rows.stop, columns.start : columns.stop]

        return cls(corner, cell, (len(values), len(values[0])), read)

    @property
    def size(self) -> complex:
        return complex(self.cell.real * self.shape[1], self.cell.imag * self.shape[0])

    @property
    def corners(self) -> Floats:
        """Rows of east and north, counter-clockwise, in its own coordinates."""
        shares = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
        rows: Floats = shares * (self.size.real, self.size.imag) + as_rows(np.array(self.corner))
        return rows

    def placed(self, declared: str | None, hints: Hints, origin: Origin | None) -> "Raster":
        """Return it in the system that its file declares, or else in the one that `hints` give."""
        cell, corner = self.cell, self.corner
        sound = 1e-9 <= cell.real < LARGEST and 1e-9 <= cell.imag < LARGEST
        if not sound or not abs(corner.real) + abs(corner.imag) < 2 * LARGEST:
            raise ScenarioError("has an impossible corner or cell size")
        if not (name := declared or hints.crs or (hints.units == DEGREES and crs.WGS84)):
            if not hints.units:
                raise ScenarioError(
                    "may be in metres or in degrees; set `units: metres` or `units: degrees`, "
                    "or `crs`"
                )
            return self
        system = crs.agreed(name, hints.crs, self.corners)
        if hints.units and system.in_degrees != (hints.units == DEGREES):
            raise ScenarioError(f"is in {system.name}, but units says {hints.units}")
        if origin:
            return replace(self, system=system, origin=origin)
        if hints.units == METRES:  # the scenario's `map` is this raster's own grid
            return self
        raise ScenarioError(f"is in {system.name}, which needs an `origin`, or the region's `crs`")

    def window(self, area: Area) -> "Raster":
        """Return the cells under the area's bounds, and one more all round. Nothing is read."""
        west, south, east, north = area.bounds
        edge = shapely.segmentize(area.envelope, max(east - west, north - south) / 16)
        rows, columns = self.indices(as_points(shapely.get_coordinates(edge)))
        if not np.isfinite([rows, columns]).all():
            raise ScenarioError(MISSES)
        up, across = (
            range(max(math.floor(at.min()) - 1, 0), min(math.ceil(at.max()) + 1, count))
            for at, count in zip((rows, columns), self.shape, strict=True)
        )
        if not up or not across:
            raise ScenarioError(MISSES)
        return replace(
            self,
            corner=self.corner + complex(across.start * self.cell.real, up.start * self.cell.imag),
            shape=(len(up), len(across)),
            read=lambda r, c: self.read(up[r.start : r.stop], across[c.start : c.stop]),
        )

    def values(self) -> Floats:
        if (count := math.prod(self.shape)) > MOST_CELLS:
            raise ScenarioError(f"has {count:,} cells over the site; the limit is {MOST_CELLS:,}")
        return self.read(range(self.shape[0]), range(self.shape[1]))

    def indices(self, points: Points) -> tuple[Floats, Floats]:
        """Return the row and the column under points of `map`. A cell's centre is at a half."""
        x, y = points.real, points.imag
        if self.system and self.origin:
            latitude, longitude = self.origin.to_degrees(points)
            own = self.system.from_degrees(np.c_[longitude, latitude])
            x, y = np.where(np.isfinite(own), own, np.nan).T.reshape(2, *points.shape)
            if self.system.in_degrees:
                middle = self.corner.real + self.size.real / 2
                x = middle + (x - middle + 180) % 360 - 180
        return (y - self.corner.imag) / self.cell.imag, (x - self.corner.real) / self.cell.real

    def to_map(self, own: Floats) -> Points:
        """Return rows of east and north in its own coordinates as points of `map`."""
        if not self.system or not self.origin:
            return as_points(own)
        longitude, latitude = self.system.to_degrees(own).T
        if not (np.abs(latitude) <= 90).all():
            raise ScenarioError("is not on the Earth; a corner in degrees is [longitude, latitude]")
        return self.origin.to_map(latitude, longitude)
