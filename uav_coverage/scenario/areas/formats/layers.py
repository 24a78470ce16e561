"""Shapefiles and GeoPackages, through fiona.

GDAL sees only a copy of the file and of its sidecars, in a folder of their own, and may use only
the one driver.
"""

import logging
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from itertools import chain
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from uav_coverage.scenario import crs
from uav_coverage.scenario.areas.drawing import Shape, counted, unread
from uav_coverage.scenario.areas.formats import geojson
from uav_coverage.scenario.areas.labels import labelled
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_BYTES
from uav_coverage.scenario.text import decode

# A GeoPackage that is open in an editor has its latest changes in the -wal file.
SIDECARS = {".shp": (".shx", ".dbf", ".prj", ".cpg"), ".gpkg": (".gpkg-wal",)}
_DRIVERS = {".shp": "ESRI Shapefile", ".gpkg": "GPKG"}
_FORMATS = {".shp": "shapefile", ".gpkg": "GeoPackage"}


def read(suffix: str, files: dict[str, bytes], name: str) -> list[Shape]:
    """Read every layer. `files` has the file and its sidecars, by their suffixes."""
    if sum(map(len, files.values())) > MOST_BYTES:
        raise ScenarioError(f"is, with its sidecars, over the limit of {MOST_BYTES // 10**6} MB")
    if suffix == ".shp":
        _check_whole(files[suffix])
    drivers = [_DRIVERS[suffix]]
    prj = files.get(".prj", b"").strip()
    declared = crs.declared_by(decode(prj)[0]) if prj else None
    with TemporaryDirectory() as folder, _refusing(_FORMATS[suffix], folder):
        import fiona

        path = Path(folder, "site" + suffix)
        for end, data in files.items():
            if end != ".prj":
                path.with_suffix(end).write_bytes(data)
        names, shapes = _tables(path) if suffix == ".gpkg" else ([""], [])
        with fiona.Env(SHAPE_RESTORE_SHX="NO" if ".shx" in files else "YES"):
            for layer in names:
                with fiona.open(str(path), layer=layer or None, enabled_drivers=drivers) as source:
                    system = declared or crs.declared_by(source.crs_wkt)
                    shapes = counted(chain(shapes, _shapes(source, layer or name, system)))
        return shapes


def _shapes(source: Any, layer: str, system: str | None) -> Iterator[Shape]:
    count = 0
    for feature in source:
        count += 1
        label = labelled(dict(feature["properties"]), layer)
        yield from geojson.geometry(_plain(feature["geometry"]), label, system)
    if count < len(source):
        yield unread(layer, f"{len(source) - count} records are damaged or marked as deleted")


def _plain(geometry: Any) -> dict[str, Any] | None:
    """Newer versions of fiona have a class for what older ones give as a dictionary."""
    if geometry is None:
        return None
    if geometry["type"] == "GeometryCollection":
        return {"geometries": [_plain(part) for part in geometry["geometries"]]}
    return {"type": geometry["type"], "coordinates": geometry["coordinates"]}


def _check_whole(shp: bytes) -> None:
    if shp[:4] != (9994).to_bytes(4, "big"):
        raise ScenarioError("is not a shapefile")
    if len(shp) < max(2 * int.from_bytes(shp[24:28], "big"), 100):
        raise ScenarioError("is cut short")


def _tables(path: Path) -> tuple[list[str], list[Shape]]:
    """Return a GeoPackage's layers that are plain tables, and an account of the others.

    Views and virtual tables are dropped from the copy: they could read other files, or never end.
    """
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("PRAGMA writable_schema = ON")
        database.execute("DELETE FROM sqlite_master WHERE NOT coalesce(rootpage, 0)")
    with closing(sqlite3.connect(path)) as database:
        kept = {str(name).lower() for (name,) in database.execute("SELECT name FROM sqlite_master")}
        layers = [
            str(n) for (n,) in database.execute("SELECT table_name FROM gpkg_geometry_columns")
        ]
    cause = "a layer that is a query; export it as a table"
    queries = [unread(name, cause) for name in layers if name.lower() not in kept]
    return [name for name in layers if name.lower() in kept], queries


@contextmanager
def _refusing(kind: str, folder: str) -> Iterator[None]:
    """Turn any fault into a refusal, even one that GDAL only logs before it skips a feature."""
    faults: list[str] = []

    class Listener(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            faults.append(record.getMessage())

    logger, listener = logging.getLogger("fiona"), Listener(logging.ERROR)
    logger.addHandler(listener)
    try:
        yield
    except ScenarioError:
        raise
    except ImportError:
        raise ScenarioError(f"is a {kind}, and reading one needs the package fiona") from None
    except Exception as error:  # fiona's and GDAL's errors have no common base
        faults.append(str(error))
    finally:
        logger.removeHandler(listener)
    if faults:
        cause = " ".join(faults[0].replace(folder, "").split())[:200]
        raise ScenarioError(f"is not a readable {kind}: {cause}")
