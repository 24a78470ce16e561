"""QGroundControl plans: scans, fences and the home position. Latitude comes first."""

from collections import Counter
from typing import Any

from uav_coverage.scenario.areas.drawing import Drawing, Kind, Shape, empty, listed, mapping, ring
from uav_coverage.scenario.areas.labels import Label
from uav_coverage.scenario.checks import shown
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import FARTHEST

_SCANS = {"survey": "survey", "corridorscan": "corridor", "structurescan": "structure"}


def is_plan(document: Any) -> bool:
    kind = mapping(document, "").get("filetype") if isinstance(document, dict) else None
    return str(kind).lower() == "plan"


def read(written: Any) -> Drawing:
    document, counts = mapping(written, "a plan"), Counter[str]()

    def label(kind: str) -> Label:
        counts[kind] += 1
        return Label((f"{kind} {counts[kind]}", kind))

    mission, scans, others = mapping(document.get("mission") or {}, "mission"), [], 0
    for entry in listed(mission.get("items", []), "items"):
        item = mapping(entry, "a mission item")
        if kind := _SCANS.get(str(item.get("complexitemtype")).lower()):
            scans.append((_corridor if kind == "corridor" else _polygon)(item, label(kind)))
        else:
            others += 1
    rally = document.get("rallypoints")
    rally = mapping(rally, "").get("points") if isinstance(rally, dict) else None
    if others:
        scans.append(empty(Label(("mission items",)), f"{others} waypoints or commands"))
    if rally:
        scans.append(empty(Label(("rally points",)), "not areas"))

    fence = mapping(document.get("geofence") or {}, "geoFence")
    inside = [_polygon(fence, label("fence"))] if fence.get("polygon") else []  # as in version 1
    outside: list[Shape] = []
    for member, build in (("polygons", _polygon), ("circles", _circle)):
        for entry in listed(fence.get(member, []), f"geoFence.{member}"):
            item = mapping(entry, "a fence")
            if not isinstance(inclusion := item.get("inclusion"), bool):
                raise ScenarioError(
                    f"a fence's inclusion must be true or false, not {shown(inclusion)}"
                )
            shape = build(item, label("fence" if inclusion else "exclusion"))
            (inside if inclusion else outside).append(shape)
    position = mission.get("plannedhomeposition")
    home = (
        ring([position], latitude_first=True)
        if isinstance(position, list) and any(position[:2])
        else None
    )
    return Drawing(scans, fences=inside, no_fly=outside, home=home)


def _polygon(entry: dict[str, Any], label: Label) -> Shape:
    return Shape([ring(entry.get("polygon"), latitude_first=True)], label=label)


def _corridor(entry: dict[str, Any], label: Label) -> Shape:
    width = _length(entry.get("corridorwidth"), "a corridor's width")
    return Shape(
        [ring(entry.get("polyline"), latitude_first=True)], Kind.CORRIDOR, label, width / 2
    )


def _circle(entry: dict[str, Any], label: Label) -> Shape:
    circle = mapping(entry.get("circle"), "a circle")
    radius = _length(circle.get("radius"), "a circle's radius")
    return Shape([ring([circle.get("center")], latitude_first=True)], Kind.CIRCLE, label, radius)


def _length(value: Any, what: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0.01 < value < FARTHEST:
        raise ScenarioError(f"{what} must be a length in metres, not {shown(value)}")
    return float(value)
