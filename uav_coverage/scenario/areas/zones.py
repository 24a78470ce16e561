"""The no-fly zones of a file that matter to one site. None near it is ever left out."""

from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from uav_coverage.geometry.overlay import union
from uav_coverage.geometry.polygons import Area
from uav_coverage.geometry.types import Floats, Points, as_points, as_rows
from uav_coverage.scenario.areas.choosing import NAME_SETTING
from uav_coverage.scenario.areas.drawing import (
    CRS_SETTING,
    ORDER_SETTING,
    UNITS_SETTING,
    Kind,
    Shape,
)
from uav_coverage.scenario.areas.placing import Placed, place
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import FAR_OFF, NEAR

OTHER_SIDE = 1e7  # m; `map` turns a shape on the other side of the Earth inside out
FEW_ZONES = 10  # with more than this on all sides of the site, a file is a national one
ON_THE_EDGE = 0.5  # m outside a zone, within which a mark is taken to be on it


@dataclass
class Zones:
    near: list[Placed] = field(default_factory=list)
    far: list[Shape] = field(default_factory=list)
    harmless: list[Shape] = field(default_factory=list)  # with no place, or inside a zone
    nearest: float = 0.0  # m from the site to the nearest of the shapes


def sift(shapes: list[Shape], origin: Origin | None, site: Area, assumed: bool) -> Zones:
    """Sort the shapes by whether they are near `site`. `origin` is None if they are in metres."""
    zones, located = Zones(), []
    for shape in shapes:
        if len(shape.points):
            located.append(shape)
        elif shape.kind in (Kind.UNREAD, Kind.BROKEN):
            raise _unusable(shape, "may be near the site")
        else:
            zones.harmless.append(shape)
    if not located:
        return zones
    outlines = _on_map([shape.points for shape in located], origin)
    gaps = _gaps(located, outlines, site)
    marks = []
    for index, shape in enumerate(located):
        if gaps[index] <= NEAR:
            extent = _extent(shape, outlines[index])
            gaps[index] = extent.distance(site) - shape.radius
        if gaps[index] > NEAR:
            zones.far.append(shape)
        elif shape.is_area or shape.kind == Kind.BROKEN:
            zones.near.append(place(shape, origin, forbidden=True))
        else:
            marks.append((shape, outlines[index]))
    kept_out = union(zone.area for zone in zones.near).buffer(ON_THE_EDGE) if marks else None
    for shape, points in marks:
        mark = (shapely.linestrings if len(points) > 1 else shapely.multipoints)(as_rows(points))
        if shape.kind == Kind.UNREAD or not shapely.covers(kept_out, mark):
            raise _unusable(shape, "is near the site")
        zones.harmless.append(shape)
    zones.nearest = float(gaps.min())
    if zones.nearest > FAR_OFF:
        _check_not_misread(located, outlines, origin, site, zones.nearest if assumed else 0.0)
    return zones


def far_off(gap: float, in_degrees: bool) -> ScenarioError:
    assumed = "longitude and latitude" if in_degrees else "metres from the origin"
    return ScenarioError(
        f"lies {gap / 1000:,.0f} km from the site if its numbers are {assumed}, as was assumed; "
        f"set {CRS_SETTING}, or {UNITS_SETTING}"
    )


def _unusable(shape: Shape, where: str) -> ScenarioError:
    return ScenarioError(
        f"{shape.title} {where}, and cannot be kept out of: {shape.fault}. Draw it as an area, "
        f"remove it, or choose the zones with {NAME_SETTING.replace('--name', '--no-fly')}"
    )


def _on_map(lists: list[Floats], origin: Origin | None) -> list[Points]:
    rows = np.concatenate(lists)
    points = origin.to_map(rows[:, 1], rows[:, 0]) if origin else as_points(rows)
    return np.split(points, np.cumsum([len(each) for each in lists[:-1]], dtype=int))


def _gaps(shapes: list[Shape], outlines: list[Points], site: Area) -> Floats:
    """Return for each shape a distance from the site that is no more than the true one."""
    points = np.concatenate(outlines)
    starts = np.cumsum([0, *map(len, outlines[:-1])])
    low, high = (f.reduceat(as_rows(points), starts) for f in (np.minimum, np.maximum))
    apart = np.maximum(np.maximum(low - site.bounds[2:], site.bounds[:2] - high), 0)
    gaps = np.hypot(*apart.T) - [shape.radius for shape in shapes]
    closest = np.minimum.reduceat(np.abs(points - complex(*site.bounds[:2])), starts)
    return np.where(closest > OTHER_SIDE, closest, gaps)


def _extent(shape: Shape, points: Points) -> BaseGeometry:
    """Return all the ground that a shape may stand for, but for its radius."""
    if shape.kind in (Kind.POLYGON, Kind.LOOP) and len(shape.rings[0]) > 2:
        outline = shapely.Polygon(as_rows(points[: len(shape.rings[0])]))
        if outline.is_valid and len(shape.rings) == 1:
            return outline
    return shapely.MultiPoint(as_rows(points)).convex_hull


def _check_not_misread(
    shapes: list[Shape], outlines: list[Points], origin: Origin | None, site: Area, gap: float
) -> None:
    """`gap` is how far off the shapes lie if their place rests on a guess, and otherwise 0."""
    swapped = [shape.points[:, ::-1] for shape in shapes]
    could_swap = origin and np.abs(np.concatenate(swapped)[:, 1]).max() <= 90
    if could_swap and _gaps(shapes, _on_map(swapped, origin), site).min() <= FAR_OFF:
        raise ScenarioError(
            "lies far from the site, but would not if its latitudes and longitudes were swapped; "
            f"correct the file, or for a table or WKT set {ORDER_SETTING}"
        )
    spread = shapely.MultiPoint(as_rows(np.array([points[0] for points in outlines]))).envelope
    if gap and (len(shapes) <= FEW_ZONES or spread.distance(site) > FAR_OFF):
        raise far_off(gap, in_degrees=bool(origin))
