"""The terrain, from an elevation raster."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from uav_coverage.geometry.polygons import Area
from uav_coverage.geometry.types import Floats, Mask, Points, as_points
from uav_coverage.objective.terrain import Terrain, terms
from uav_coverage.scenario.areas.drawing import METRES
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.rasters.files import open_raster
from uav_coverage.scenario.rasters.raster import Raster
from uav_coverage.scenario.site import Surveyor

FOOT = 0.3048
LOWEST, HIGHEST = -500.0, 9000.0  # m; a cell beyond these marks missing data, as -9999 does
FAR_FROM_THE_PLANE = 150.0  # m; no datum differs by so much


def read_terrain(
    keys: dict[str, Any], surveyor: Surveyor, fence: Area, region: Area, pad: complex
) -> Terrain:
    """Read the window under the fence and the region. The plane is at the origin's, or at `pad`."""
    site = shapely.GeometryCollection([fence, region]).envelope
    assert isinstance(site, shapely.Polygon)
    with surveyor.reading(keys, "terrain"):
        raster = _open(keys, surveyor).window(site)
        heights = raster.values() * _metres_per_unit(keys, raster)
        missing = ~((heights >= LOWEST) & (heights <= HIGHEST))
        _check_whole(raster, missing, fence)
    west, south, east, north = site.bounds
    steps = np.linspace(-0.5, 0.5, 9)
    offsets: Points = ((east - west) * steps + 1j * (north - south) * steps[:, None]).ravel()
    centre, size = complex(west + east, south + north) / 2, float(np.abs(offsets).max())
    rows, columns = raster.indices(centre + offsets)
    fit = as_points(
        np.linalg.lstsq(terms(offsets / size), np.c_[columns, rows] - 0.5, rcond=None)[0]
    )
    to_cells, heights = fit / size ** np.array([0, 1, 1, 2, 2, 2]), _filled(heights, missing)

    at_the_pad = Terrain(heights, centre, to_cells, 0.0).height_at(pad)
    stated = surveyor.origin.altitude if surveyor.origin else None
    plane = at_the_pad if stated is None else stated
    if abs(plane - at_the_pad) > FAR_FROM_THE_PLANE:
        surveyor.note(
            f"the terrain is {at_the_pad:.0f} m high at the first pad, but origin.altitude is "
            f"{plane:g} m; if its heights are in feet, set `heights: feet`"
        )
    return Terrain(heights - plane, centre, to_cells, plane)


def _open(keys: dict[str, Any], surveyor: Surveyor) -> Raster:
    """`units: feet` speaks of the heights. A raster that says no more is in metres on `map`."""
    hints, path = surveyor.hints(keys), surveyor.path(keys)
    if hints.units != "feet":
        return open_raster(path, hints, surveyor.origin)
    try:
        return open_raster(path, replace(hints, units=None), surveyor.origin)
    except ScenarioError:
        return open_raster(path, replace(hints, units=METRES), surveyor.origin)


def _metres_per_unit(keys: dict[str, Any], raster: Raster) -> float:
    axes = raster.system.crs.axis_info if raster.system else []
    declared = next((a.unit_conversion_factor for a in axes if a.direction == "up"), None)
    if unit := raster.unit.lower():
        declared = (
            FOOT if unit == "ft" or "foot" in unit or "feet" in unit or "ftus" in unit else declared
        )
        declared = 1.0 if unit in ("m", "metre", "metres", "meter", "meters") else declared
    stated = keys.get("heights") or ("feet" if keys.get("units") == "feet" else None)
    if stated:
        factor = FOOT if stated == "feet" else 1.0
        if declared and abs(declared - factor) > 1e-3:
            raise ScenarioError(f"says itself that its heights are not in {stated}")
        return float(declared or factor)
    if not declared and axes and "foot" in axes[0].unit_name:
        raise ScenarioError("is laid out in feet; set `heights: feet` or `heights: metres`")
    return float(declared or 1.0)


def _check_whole(raster: Raster, missing: Mask, fence: Area) -> None:
    edge = as_points(shapely.get_coordinates(shapely.segmentize(fence, fence.length / 400)))
    rows, columns = raster.indices(edge)
    beyond = np.max([-rows, -columns, rows - raster.shape[0], columns - raster.shape[1]], axis=0)
    if beyond.max() > 1e-6:
        raise ScenarioError(
            f"does not reach {_place(raster, edge[beyond.argmax()])}, which is inside the fence"
        )
    row, column = missing.nonzero()
    if not len(row):
        return
    own = raster.corner + (column + 0.5) * raster.cell.real + 1j * (row + 0.5) * raster.cell.imag
    points = raster.to_map(np.c_[own.real, own.imag])
    corners = raster.to_map(raster.corners)
    cell = max(
        abs(corners[1] - corners[0]) / raster.shape[1],
        abs(corners[3] - corners[0]) / raster.shape[0],
    )
    inside = points[shapely.contains_xy(fence.buffer(cell / 2), points.real, points.imag)]
    if len(inside):
        raise ScenarioError(
            f"has no height for {len(inside):,} of its cells inside the fence, as at "
            f"{_place(raster, inside[len(inside) // 2])}; fill them, or move the fence"
        )


def _place(raster: Raster, point: complex) -> str:
    text = f"({point.real:.0f}, {point.imag:.0f})"
    if not raster.origin:
        return text
    latitude, longitude = raster.origin.to_degrees([point])
    return f"{text}, latitude {latitude[0]:.5f} and longitude {longitude[0]:.5f}"


def _filled(heights: Floats, missing: Mask) -> Floats:
    """Give each missing cell, which is outside the fence, the height of its highest neighbour."""
    heights = np.where(missing, -np.inf, heights)
    for _ in range(3):
        rim = np.pad(heights, 1, mode="edge")
        around = np.max([rim[:-2, 1:-1], rim[2:, 1:-1], rim[1:-1, :-2], rim[1:-1, 2:]], axis=0)
        heights = np.where(np.isinf(heights), around, heights)
    return np.where(np.isinf(heights), heights[np.isfinite(heights)].min(), heights)
