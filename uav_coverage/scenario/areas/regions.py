"""Which of a file's shapes make a region, a fence or a weighted area."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from uav_coverage.geometry.overlay import intersection, union
from uav_coverage.geometry.polygons import polygons
from uav_coverage.geometry.types import as_rows
from uav_coverage.scenario.areas.choosing import NAME_SETTING, own_area, with_areas
from uav_coverage.scenario.areas.drawing import Kind, Shape
from uav_coverage.scenario.areas.placing import Placed, own_origin
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import FAR_OFF, FARTHEST
from uav_coverage.scenario.shapes import is_flat


def meant_as_area(shape: Shape) -> bool:
    return shape.is_area or shape.kind == Kind.BROKEN


def without_tracks(shapes: list[Shape], in_degrees: bool) -> list[Shape]:
    """Mark as no areas the closed paths that are a flight over the polygons, not a boundary."""
    if not any(shape.kind == Kind.LOOP for shape in shapes):
        return shapes
    drawn = union(_hull(s) for s in shapes if s.kind == Kind.POLYGON and not is_flat(s.points))

    def checked(shape: Shape) -> Shape:
        if shape.kind != Kind.LOOP or own_area(shape, in_degrees) is not None:
            return shape
        if is_flat(shape.points):
            return replace(shape, kind=Kind.PATH, fault="a path that encloses nothing")
        if 2 * intersection(_hull(shape), drawn).area > _hull(shape).area:
            return replace(shape, kind=Kind.PATH, fault="a path that crosses itself")
        return shape

    return list(map(checked, shapes))


def check_fit_one_map(shapes: list[Shape]) -> None:
    """Refuse shapes in degrees that lie too far apart to be placed."""
    firsts = np.concatenate([shape.points[:1] for shape in shapes])
    origin = own_origin(Shape([firsts]))
    if np.abs(origin.to_map(firsts[:, 1], firsts[:, 0])).max(initial=0) > FARTHEST:
        raise _several_sites(shapes, in_degrees=True)


def check_one_site(parts: list[Placed], pads: Sequence[complex], in_degrees: bool) -> None:
    """Refuse parts that lie far apart, unless each has drones of its own."""
    boxes = (part.area.envelope.buffer(FAR_OFF / 2, join_style="mitre") for part in parts)
    sites, fleet = polygons(union(boxes)), shapely.MultiPoint(as_rows(np.array(pads, complex)))
    if len(sites) > 1 and not all(site.intersects(fleet) for site in sites):
        raise _several_sites([part.shape for part in parts], in_degrees)


def _several_sites(shapes: list[Shape], in_degrees: bool) -> ScenarioError:
    return ScenarioError(
        f"has shapes more than {FAR_OFF / 1000:g} km apart, which are not one site: "
        f"{with_areas(shapes, in_degrees)}; choose with {NAME_SETTING}"
    )


def _hull(shape: Shape) -> BaseGeometry:
    return shapely.MultiPoint(shape.points).convex_hull
