"""GeoJSON, with the circles of web map editors and of ED-269 and ED-318 zone files."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from uav_coverage.scenario.areas import drawing
from uav_coverage.scenario.areas.drawing import Drawing, Shape, listed, mapping, ring
from uav_coverage.scenario.areas.formats import esri
from uav_coverage.scenario.areas.labels import Label, labelled
from uav_coverage.scenario.checks import shown
from uav_coverage.scenario.errors import ScenarioError

_CRS_MEMBERS = ("crs", "spatialreference", "coordrefsys")
_CRS_NAMES = ("name", "latestwkid", "wkid", "code", "urn", "wkt", "init", "href", "properties")
_COLLECTIONS = ("features", "uaszonelist", "geometries")


def read(document: Any) -> Drawing:
    found = Drawing(drawing.counted(_features(document, None)), firm=False)
    own = mapping(document, "") if isinstance(document, dict) else {}
    inner = own["properties"] if isinstance(own.get("properties"), dict) else {}
    if own.get("exceededtransferlimit") or inner.get("exceededTransferLimit"):
        found.areas.append(drawing.unread("the rest", "the server cut this download short"))
    return found


def geometry(node: Any, label: Label, crs: str | None) -> list[Shape]:
    """Return the shapes of one geometry. A fault in it spoils no other."""
    if not node:
        return [drawing.empty(label)]
    try:
        if isinstance(node, list):  # ED-269 has a list of volumes
            volumes = (mapping(volume, "a geometry") for volume in node)
            parts = [volume.get("horizontalprojection", volume) for volume in volumes]
            return drawing.counted(s for part in parts for s in geometry(part, label, crs))
        own = mapping(node, "a geometry")
        crs = _crs(own) or crs
        if "geometries" in own:
            return geometry(list(listed(own["geometries"], "geometries")), label, crs)
        found = drawing.counted(_shapes(own if "type" in own else esri.as_geojson(own), label))
    except ScenarioError as error:
        curved = isinstance(node, dict) and any("curve" in key.lower() for key in node)
        kind = str(node.get("type")).lower() if isinstance(node, dict) else ""
        is_area = "linestring" not in kind and ("point" not in kind or bool(label.radius))
        reach = drawing.UNKNOWN_RADIUS if curved or label.radius else 0.0
        found = [drawing.broken(node, label, error.cause, reach, is_area)]
    return [replace(shape, crs=crs) for shape in found] or [drawing.empty(label)]


def _features(node: Any, crs: str | None) -> Iterator[Shape]:
    own = {"features": node} if isinstance(node, list) else mapping(node, "a feature")
    kind, crs = str(own.get("type")).lower(), _crs(own) or crs
    member = next((name for name in _COLLECTIONS if name in own), None)
    if member or kind == "featurecollection":
        for child in listed(own.get(member or ""), member or "features"):
            yield from _features(child, crs)
    elif kind == "feature" or "geometry" in own or "attributes" in own:
        properties = own.get("properties") or own.get("attributes") or {}
        more = (own.get(key) for key in ("name", "title", "id", "identifier"))
        label = labelled(mapping(properties, "properties"), *more)
        yield from geometry(own.get("geometry"), label, crs)
    elif "coordinates" in own or "center" in own or esri.is_geometry(own):
        yield from geometry(own, Label(), crs)
    else:
        raise ScenarioError(f"is not GeoJSON: it has an object of type {shown(own.get('type'))}")


def _shapes(node: dict[str, Any], label: Label) -> Iterator[Shape]:
    kind = str(node["type"]).lower()
    coordinates = node.get("coordinates", node.get("center"))
    parts = listed(coordinates, "coordinates") if kind.startswith("multi") else [coordinates]
    kind = kind.removeprefix("multi")
    if kind not in ("polygon", "linestring", "point", "circle"):
        raise ScenarioError(f"is not GeoJSON: it has an object of type {shown(node['type'])}")
    for holder in (node.get("properties"), node.get("extent"), node):
        if isinstance(holder, dict) and (radius := labelled(holder).radius):
            label = replace(label, radius=radius)
    for part in parts:
        if not (positions := listed(part, "coordinates")):
            continue
        if kind == "polygon":
            yield Shape([ring(points) for points in positions], label=label)
        elif kind == "linestring":
            yield drawing.path(ring(part), label)
        else:
            yield drawing.point(ring([part]), label)


def _crs(node: dict[str, Any]) -> str | None:
    """Return the name of the system, however it is wrapped. A link is read as a name."""
    value = next(filter(None, map(node.get, _CRS_MEMBERS)), None)
    while isinstance(value, dict):
        own = mapping(value, "crs")
        value = next(filter(None, map(own.get, _CRS_NAMES)), shown(value))
    return None if value is None else str(value)
