"""Bring a drawing's coordinates to degrees on WGS 84, or leave them as metres on `map`."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count

import numpy as np

from uav_coverage.geometry.types import Floats, Mask, as_points
from uav_coverage.scenario import crs
from uav_coverage.scenario.areas.drawing import (
    CRS_SETTING,
    DEGREES,
    METRES,
    UNITS_SETTING,
    Drawing,
    Hints,
    Kind,
    Shape,
)
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import LARGEST

# An outline that spans more than this is no drone site in degrees, and may be a room in metres.
WIDEST_DEGREES = 1.5
# One that spans less than this is no site in metres, but may well be one in degrees.
SMALLEST_METRES = 0.5
# A path is closed if its ends are this near, in metres and as a share of its length. A boundary
# that is walked with a receiver ends some paces from where it began.
WIDEST_GAP, GAP_SHARE = 25.0, 0.05
MOST_SYSTEMS = 60  # in one file, as many as UTM has zones; each is slow to set up


def settle(drawing: Drawing, hints: Hints) -> Drawing:
    """Number the shapes, convert them, and mark those that turn out to be areas or broken."""
    numbers = count(1)
    _change(drawing, lambda shape: _finite(replace(shape, number=next(numbers))))
    groups: dict[str | None, list[Shape]] = {}
    for shape in drawing.shapes:
        if len(shape.points):
            groups.setdefault(shape.crs, []).append(shape)
    if None in groups and not hints.crs:
        drawing.units = _units(drawing, groups.pop(None), hints)
        if groups and drawing.units == METRES:
            raise ScenarioError(f"names a system for only some of its shapes; set {CRS_SETTING}")
    if len(groups) > MOST_SYSTEMS:
        raise ScenarioError(f"has more than the limit of {MOST_SYSTEMS} coordinate systems")
    converted = {
        shape.number: shape
        for declared, shapes in groups.items()
        for shape in _converted(shapes, _system(drawing, declared, shapes[0], hints))
    }
    if converted:
        drawing.units = DEGREES
        _change(drawing, lambda shape: converted.get(shape.number, shape))
    if drawing.units == DEGREES:
        _change(drawing, _on_earth)
        if drawing.home is not None and (cause := _off_earth(drawing.home)):
            raise ScenarioError(cause)
    _change(drawing, lambda shape: _closed(shape, drawing.units == DEGREES))
    return drawing


def could_be_degrees(points: Floats, widest: float) -> bool:
    """Whether the numbers fit the Earth in either order, and span less than `widest`."""
    if not len(points):
        return False
    largest = np.abs(points).max(axis=0)
    fits = largest.max() <= 360 and largest.min() <= 90
    return bool(fits and np.ptp(points, axis=0).max() < widest)


def _change(drawing: Drawing, change: Callable[[Shape], Shape]) -> None:
    for group in drawing.groups:
        group[:] = map(change, group)


def _units(drawing: Drawing, shapes: list[Shape], hints: Hints) -> str:
    if drawing.firm and drawing.units and hints.units not in (None, drawing.units):
        raise ScenarioError(f"the file itself says {drawing.units}, but units says {hints.units}")
    units = hints.units or drawing.units
    if units == METRES or hints.units or (units and drawing.firm):
        drawing.assumed = units == METRES
        return units or DEGREES
    outlines = [shape.points for shape in shapes if shape.is_area] or [shapes[0].points[:1]]
    spans = [np.abs((rows - rows[0] + 180) % 360 - 180).max() for rows in outlines]
    drawing.assumed = not units or bool(min(spans) > WIDEST_DEGREES)
    if not units:
        if max(spans) > WIDEST_DEGREES or np.abs(np.concatenate(outlines)).max() > 180:
            raise ScenarioError(
                f"may be in metres or in degrees; say which with {UNITS_SETTING}, "
                f"or set {CRS_SETTING}"
            )
        drawing.notes.append(f"read as longitude and latitude; if it is not, set {UNITS_SETTING}")
    return DEGREES


def _system(drawing: Drawing, declared: str | None, first: Shape, hints: Hints) -> crs.System:
    found = crs.agreed(declared or hints.crs or crs.WGS84, hints.crs, first.points)
    units = DEGREES if found.in_degrees else METRES
    if not declared and drawing.firm and drawing.units not in (None, units):
        raise ScenarioError(f"the file itself says {drawing.units}, but crs says {found.name}")
    if found.in_degrees and hints.units == METRES:
        raise ScenarioError(f"{found.name} is in degrees, but units says metres")
    return found


def _converted(shapes: list[Shape], system: crs.System) -> list[Shape]:
    rings = [ring for shape in shapes for ring in shape.rings]
    points = np.concatenate(rings)
    if not system.in_degrees and could_be_degrees(points, SMALLEST_METRES):
        raise ScenarioError(f"its numbers look like degrees, but {system.name} is a projection")
    degrees = system.to_degrees(points)
    if system.in_degrees:  # leave what is off the Earth as it is written, for the message
        degrees = np.where(np.isfinite(degrees), degrees, points)
    else:
        system.check_is_for(degrees)
    pieces = iter(np.split(degrees, np.cumsum([len(ring) for ring in rings])))
    return [_finite(replace(s, rings=[next(pieces) for _ in s.rings])) for s in shapes]


def _finite(shape: Shape) -> Shape:
    points = shape.points
    good = (np.abs(points) <= LARGEST).all(axis=1)
    if good.all():
        return shape
    return _spoilt(shape, points[good], "has a coordinate that is NaN, infinite or absurdly large")


def _on_earth(shape: Shape) -> Shape:
    points = shape.points
    cause = _off_earth(points)
    return _spoilt(shape, points[_fits_earth(points)], cause) if cause else shape


def _fits_earth(points: Floats) -> Mask:
    return np.asarray((np.abs(points) <= (360, 90)).all(axis=1))


def _off_earth(points: Floats) -> str:
    wrong = points[~_fits_earth(points)]
    if not len(wrong):
        return ""
    return (
        f"latitude {wrong[0, 1]:.10g}, longitude {wrong[0, 0]:.10g} is not on the Earth; are the "
        f"two swapped? If they are metres, set {CRS_SETTING}, or `units: metres`"
    )


def _spoilt(shape: Shape, remains: Floats, cause: str) -> Shape:
    kind = Kind.UNREAD if shape.kind in (Kind.POINT, Kind.PATH, Kind.UNREAD) else Kind.BROKEN
    return replace(shape, rings=[remains], kind=kind, fault=cause)


def _closed(shape: Shape, in_degrees: bool) -> Shape:
    if shape.kind != Kind.PATH or len(rows := shape.points) < 4:
        return shape
    east, north = rows.T
    points = Origin(north[0], east[0]).to_map(north, east) if in_degrees else as_points(rows)
    gap = abs(points[-1] - points[0])
    if gap <= min(WIDEST_GAP, GAP_SHARE * np.abs(np.diff(points)).sum()):
        return replace(shape, kind=Kind.LOOP, fault="")
    return replace(shape, fault=f"a path whose ends are {gap:,.0f} m apart")
