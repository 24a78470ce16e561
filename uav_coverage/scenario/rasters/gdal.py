"""Rasters that are read a window at a time, through rasterio.

GDAL may use only the driver for the file's suffix, and is told that the file is alone in its
folder: a mask or an overview beside it could be of any format, and name any file or URL.
"""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from uav_coverage.geometry.types import Floats
from uav_coverage.scenario import crs
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_CELLS
from uav_coverage.scenario.rasters.raster import Raster
from uav_coverage.scenario.text import read_sidecar

DRIVERS = {".tif": "GTiff", ".tiff": "GTiff", ".hgt": "SRTMHGT", ".asc": "AAIGrid"}
LARGEST_BLOCK = 16 * MOST_CELLS  # GDAL unpacks a whole block to read one cell of it


def describe(path: Path) -> tuple[Raster, str | None]:
    """Return the raster in its own coordinates, and the system that it declares."""
    with _opened(path) as file:
        if (bands := sum(kind.name != "alpha" for kind in file.colorinterp)) != 1:
            raise ScenarioError(f"has {bands} bands, as a picture does; it needs one, of values")
        if math.prod(file.block_shapes[0]) > LARGEST_BLOCK:
            raise ScenarioError(f"has blocks over the limit of {LARGEST_BLOCK:,} cells; tile it")
        height, declared = file.height, crs.declared_by(file.crs.to_wkt() if file.crs else None)
        unit = file.units[0] or ""
        shape, transform = (
            file.shape,
            _world(path) if file.transform.is_identity else file.transform,
        )
    across, skew, west, other_skew, down, top = transform[:6]
    if skew or other_skew:
        raise ScenarioError("is turned; warp it so that north is up")

    def read(rows: range, columns: range) -> Floats:
        span = (height - rows.stop, height - rows.start) if down < 0 else (rows.start, rows.stop)
        with _opened(path) as file:
            cells = file.read(1, window=(span, (columns.start, columns.stop)), masked=True)
            values: Floats = cells.astype(float).filled(np.nan) * file.scales[0] + file.offsets[0]
        return values[::-1] if down < 0 else values

    corner = complex(west, min(top, top + down * height))
    return Raster(corner, complex(across, abs(down)), shape, read, unit=unit), declared


def _world(path: Path) -> tuple[float, ...]:
    """Return the transform in a world file, which gives the centre of the first cell."""
    text = read_sidecar(path, ".tfw") or read_sidecar(path, ".wld") or ""
    try:
        across, other_skew, skew, down, x, y = map(float, text.replace(",", ".").split())
    except ValueError:
        raise ScenarioError("does not say where it lies, in itself or in a .tfw file") from None
    return across, skew, x - across / 2, other_skew, down, y - down / 2


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    try:
        import rasterio
    except ImportError:
        raise ScenarioError("can be read only with the package rasterio") from None
    alone = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO"}
    try:
        with warnings.catch_warnings(), rasterio.Env(**alone):
            warnings.simplefilter("ignore")
            with rasterio.open(path.absolute(), driver=DRIVERS[path.suffix.lower()]) as file:
                yield file
    except ScenarioError:
        raise
    except Exception as error:  # rasterio's and GDAL's errors have no common base
        cause = " ".join(str(error.__cause__ or error).split())[-200:]
        raise ScenarioError(f"is not a readable raster: {cause}") from None
