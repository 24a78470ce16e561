"""A grid of importance on `map`: inline, from a CSV matrix, or from a raster."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from uav_coverage.geometry.overlay import intersection
from uav_coverage.geometry.polygons import Area
from uav_coverage.geometry.types import Floats, Points, as_rows
from uav_coverage.objective.density import Grid
from uav_coverage.scenario import scale
from uav_coverage.scenario.areas.coordinates import WIDEST_DEGREES
from uav_coverage.scenario.areas.drawing import METRES
from uav_coverage.scenario.areas.formats import cells
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_CELLS
from uav_coverage.scenario.rasters.files import SUFFIXES, open_raster
from uav_coverage.scenario.rasters.raster import MISSES, Raster
from uav_coverage.scenario.site import Surveyor
from uav_coverage.scenario.text import decode, read_bytes

KEY = "density.grid"
# A grid whose lines are not those of `map` is redrawn on at least this many cells across.
LEAST_ACROSS = 256


def grid(keys: dict[str, Any], surveyor: Surveyor, region: Area) -> Grid:
    is_raster = "file" in keys and keys["file"].lower().endswith(SUFFIXES)
    for name in ("corner", "cell"):
        if (name in keys) == is_raster:
            cause = "comes from the raster's own header" if is_raster else "is required"
            raise ScenarioError(cause, f"{KEY}.{name}")
    if "values" in keys and len({len(row) for row in keys["values"]}) != 1:
        raise ScenarioError("needs rows of numbers that all have one length", f"{KEY}.values")
    with surveyor.reading(keys, KEY):
        hints = surveyor.hints(keys)
        if is_raster:
            raster = open_raster(surveyor.path(keys), hints, surveyor.origin)
        else:
            rows = keys.get("values") or _matrix(decode(read_bytes(surveyor.path(keys)))[0])
            values = np.array(rows, dtype=float)[::-1]
            written = Raster.of(complex(*keys["corner"]), keys["cell"] * (1 + 1j), values)
            units = hints.units or (None if hints.crs else METRES)
            raster = written.placed(None, replace(hints, units=units), surveyor.origin)
        if not raster.system:
            smallest = scale.SMALLEST_ZONE * surveyor.lowest
            scale.check_metres([raster.corners], smallest, surveyor.origin)
        found = _on_map(raster, region, not is_raster or keys["file"].lower().endswith(".asc"))
    return replace(found, values=found.values * keys.get("weight", 1.0))


def is_blank_over(found: Grid, region: Area) -> bool:
    """Whether every cell that may reach into the region is 0."""
    rows, columns = np.nonzero(found.values)
    centres = _centres(found.corner, found.cell, rows, columns)
    return not shapely.contains_xy(
        region.buffer(abs(found.cell) / 2), centres.real, centres.imag
    ).any()


def _matrix(text: str) -> Floats:
    rows = cells.rows(text)
    while rows and not any(map(cells.is_number, rows[0][1])):
        del rows[0]  # a title
    width = max(
        (len(row) - row[::-1].index(next(filter(None, row[::-1]), "")) for _, row in rows),
        default=0,
    )
    if width * len(rows) > MOST_CELLS:
        raise ScenarioError(f"has more than the limit of {MOST_CELLS:,} cells")
    flat = cells.numbers(
        [(line, "".join(row[k : k + 1])) for line, row in rows for k in range(width)]
    )
    if not flat:
        raise ScenarioError("needs rows of numbers that all have one length")
    return np.reshape(flat, (len(rows), width))


def _on_map(raster: Raster, region: Area, in_text: bool) -> Grid:
    """A grid that is `in_text` is kept whole, if its lines run as those of `map` do."""
    over_the_site = raster.window(region)
    if not (in_text and math.prod(raster.shape) <= MOST_CELLS and _is_aligned(raster)):
        raster = over_the_site
    values = raster.values()
    values = np.where(np.isnan(values), 0.0, values)
    if not ((values >= 0) & (values <= 1e100)).all():
        raise ScenarioError("has a cell that is negative or not finite")
    corners = raster.to_map(raster.corners)
    covered = intersection(shapely.MultiPoint(as_rows(corners)).convex_hull, region)
    if covered.is_empty:
        raise ScenarioError(MISSES)
    if not raster.system:
        return Grid(raster.corner, raster.cell, values)
    corner = complex(corners.real.min(), corners.imag.min())
    size, (rows, columns) = complex(np.ptp(corners.real), np.ptp(corners.imag)), raster.shape
    if not _is_aligned(raster):
        own = min(abs(corners[1] - corners[0]) / columns, abs(corners[3] - corners[0]) / rows)
        west, south, east, north = covered.bounds
        corner, size = complex(west, south), complex(east - west, north - south)
        step = min(own, max(size.real, size.imag) / LEAST_ACROSS)
        step = max(step, math.sqrt(size.real * size.imag / MOST_CELLS))
        rows, columns = math.ceil(size.imag / step), math.ceil(size.real / step)
    cell = complex(size.real / columns, size.imag / rows)
    row, column = raster.indices(
        _centres(corner, cell, np.arange(rows)[:, None], np.arange(columns))
    )
    return Grid(corner, cell, Grid(0j, 1 + 1j, values).sample(column + 1j * row)[0])


def _is_aligned(raster: Raster) -> bool:
    widest = max(raster.size.real, raster.size.imag)
    return not raster.system or (raster.system.in_degrees and widest <= WIDEST_DEGREES)


def _centres(corner: complex, cell: complex, rows: Any, columns: Any) -> Points:
    centres: Points = corner + (columns + 0.5) * cell.real + 1j * (rows + 0.5) * cell.imag
    return centres
