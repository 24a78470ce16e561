"""QGroundControl plans: survey areas, fences and the home position. Latitude comes first."""

from typing import Any

from uav_coverage.scenario.areas.drawing import Drawing, Shape, listed, mapping, ring
from uav_coverage.scenario.checks import shown
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import FARTHEST


def read(document: dict[str, Any]) -> Drawing:
    mission = mapping(document.get("mission") or {}, "mission")
    items = [mapping(item, "a mission item") for item in listed(mission.get("items", []), "items")]
    surveys = [
        _polygon(item) for item in items if str(item.get("complexItemType")).lower() == "survey"
    ]
    fence = mapping(document.get("geoFence") or {}, "geoFence")
    inside: list[Shape] = [_polygon(fence)] if fence.get("polygon") else []  # as version 1 has it
    outside: list[Shape] = []
    for member, build in (("polygons", _polygon), ("circles", _circle)):
        for entry in listed(fence.get(member, []), f"geoFence.{member}"):
            inclusion = mapping(entry, "a fence").get("inclusion")
            if not isinstance(inclusion, bool):
                raise ScenarioError(
                    f"a fence's inclusion must be true or false, not {shown(inclusion)}"
                )
            (inside if inclusion else outside).append(build(entry))
    position = mission.get("plannedHomePosition")
    home = (
        ring([position], latitude_first=True)
        if isinstance(position, list) and any(position[:2])
        else None
    )
    return Drawing(surveys, fences=inside, no_fly=outside, home=home)


def _polygon(entry: dict[str, Any]) -> Shape:
    return Shape([ring(entry.get("polygon"), latitude_first=True)])


def _circle(entry: dict[str, Any]) -> Shape:
    circle = mapping(entry.get("circle"), "a circle")
    radius = circle.get("radius")
    if (
        isinstance(radius, bool)
        or not isinstance(radius, int | float)
        or not 0.01 < radius < FARTHEST
    ):
        raise ScenarioError(f"a circle's radius must be a length in metres, not {shown(radius)}")
    return Shape([ring([circle.get("center")], latitude_first=True)], radius=float(radius))
