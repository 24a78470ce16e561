"""A grid of importance: inline, from a CSV matrix, or from an ESRI ASCII raster."""

import re
from dataclasses import replace
from typing import Any

import numpy as np

from uav_coverage.geometry.types import Floats
from uav_coverage.objective.density import Grid
from uav_coverage.scenario.areas import placing
from uav_coverage.scenario.areas.drawing import DEGREES
from uav_coverage.scenario.areas.formats import cells
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import LARGEST, MOST_CELLS
from uav_coverage.scenario.site import Surveyor
from uav_coverage.scenario.text import decode, read_bytes

KEY = "density.grid"


def grid(keys: dict[str, Any], surveyor: Surveyor) -> Grid:
    raster = "file" in keys and keys["file"].lower().endswith(".asc")
    for name in ("corner", "cell"):
        if (name in keys) == raster:
            cause = "comes from the raster's own header" if raster else "is required"
            raise ScenarioError(cause, f"{KEY}.{name}")
    if "file" in keys:
        with surveyor.reading(keys, KEY):
            text = decode(read_bytes(surveyor.path(keys)))[0]
            found = _raster(text) if raster else _placed(keys, _matrix(text))
            if raster and "units" not in keys:
                raise ScenarioError(
                    "may be in metres or in degrees; set `units: metres` or `units: degrees`"
                )
    else:
        try:
            found = _placed(keys, _checked(keys["values"]))
        except ScenarioError as error:
            raise ScenarioError(error.cause, f"{KEY}.values") from None
    if keys.get("units") == DEGREES:
        found = _resampled(found, surveyor.origin)
    return replace(found, values=found.values * keys.get("weight", 1.0))


def _placed(keys: dict[str, Any], values: Floats) -> Grid:
    return Grid(complex(*keys["corner"]), keys["cell"] * (1 + 1j), values)


def _checked(rows: Any) -> Floats:
    """Return the rows, which are written from north to south, with the southernmost first."""
    if len({len(row) for row in rows}) != 1:
        raise ScenarioError("needs rows of numbers that all have one length")
    values = np.array(rows, dtype=float)[::-1]
    if values.size > MOST_CELLS:
        raise ScenarioError(f"has {values.size:,} cells; the limit is {MOST_CELLS:,}")
    if not ((values >= 0) & (values <= 1e100)).all():
        raise ScenarioError("has a cell that is negative or not finite")
    return values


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
    return _checked(np.reshape(flat, (len(rows), width)))


def _raster(text: str) -> Grid:
    words = text.replace(",", ".").split()
    header: dict[str, float] = {}
    try:
        while len(header) < 9 and re.fullmatch(r"[a-z_]+", words[2 * len(header)], re.I):
            name, value = words[2 * len(header) : 2 * len(header) + 2]
            if name.lower() in header:
                raise ValueError(f"{name} is repeated")
            header[name.lower()] = float(value)
        values = np.array(words[2 * len(header) :], dtype=float)
        values = values.reshape(int(header["nrows"]), int(header["ncols"]))
        cell = complex(*(header[k] if k in header else header["cellsize"] for k in ("dx", "dy")))
        if "xllcenter" in header:
            corner = complex(header["xllcenter"], header["yllcenter"]) - cell / 2
        else:
            corner = complex(header["xllcorner"], header["yllcorner"])
    except KeyError as error:
        raise ScenarioError(f"is not an ESRI ASCII raster: its header lacks {error}") from None
    except (ValueError, IndexError, OverflowError) as error:
        raise ScenarioError(f"is not an ESRI ASCII raster: {str(error)[:200]}") from None
    if not (
        1e-9 < cell.real < LARGEST
        and 1e-9 < cell.imag < LARGEST
        and abs(corner.real) + abs(corner.imag) < LARGEST
    ):
        raise ScenarioError("has an impossible corner or cell size")
    return Grid(corner, cell, _checked(np.where(values == header.get("nodata_value"), 0.0, values)))


def _resampled(source: Grid, origin: Origin | None) -> Grid:
    """Return a grid in degrees as one with as many cells in metres, by the nearest value."""
    rows, columns = source.values.shape
    size = complex(source.cell.real * columns, source.cell.imag * rows)
    corners = np.array([(x, y) for x in (0, size.real) for y in (0, size.imag)])
    corners += (source.corner.real, source.corner.imag)
    if not origin or np.abs(corners[:, 1]).max() > 90:
        raise ScenarioError(
            "degrees need an `origin`, and a corner of [longitude, latitude]", f"{KEY}.units"
        )
    try:
        placed = placing.on_map(corners, origin)
    except ScenarioError as error:
        raise ScenarioError(error.cause, KEY) from None
    corner = complex(placed.real.min(), placed.imag.min())
    cell = complex(np.ptp(placed.real) / columns, np.ptp(placed.imag) / rows)
    centres = (
        corner
        + (np.arange(columns) + 0.5) * cell.real
        + 1j * (np.arange(rows)[:, None] + 0.5) * cell.imag
    )
    latitude, longitude = origin.to_degrees(centres)
    longitude = source.corner.real + (longitude - source.corner.real + 180) % 360 - 180
    return Grid(corner, cell, source.sample(longitude + 1j * latitude)[0].reshape(rows, columns))
