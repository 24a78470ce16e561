"""Open a raster of any format."""

from pathlib import Path

from uav_coverage.scenario import crs
from uav_coverage.scenario.areas.drawing import Hints
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import MOST_BYTES
from uav_coverage.scenario.rasters import esri_ascii, gdal
from uav_coverage.scenario.rasters.raster import Raster
from uav_coverage.scenario.text import decode, read_bytes, read_sidecar

SUFFIXES = tuple(gdal.DRIVERS)


def open_raster(path: Path, hints: Hints, origin: Origin | None) -> Raster:
    """Return where a raster lies. Take a `window` of it, and then its `values`."""
    suffix = path.suffix.lower()
    if suffix not in SUFFIXES:
        raise ScenarioError(f"is of no known kind; rasters end in {', '.join(SUFFIXES)}")
    if not path.is_file():
        raise ScenarioError("is not a file" if path.exists() else "no such file")
    if suffix == ".asc" and path.stat().st_size <= MOST_BYTES:
        raster, declared = esri_ascii.read(decode(read_bytes(path))[0]), None
    else:
        raster, declared = gdal.describe(path)
    return raster.placed(declared or _prj(path, hints), hints, origin)


def _prj(path: Path, hints: Hints) -> str | None:
    try:
        if declared := crs.declared_by(read_sidecar(path, ".prj")):
            crs.system(declared)
    except ScenarioError:
        if hints.crs or hints.units:  # ArcInfo wrote a form of its own, which PROJ does not read
            return None
        raise
    return declared
