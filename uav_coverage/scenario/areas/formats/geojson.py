"""GeoJSON. Points and lines beside the polygons are passed over."""

from collections.abc import Iterator
from typing import Any

from uav_coverage.scenario.areas.drawing import Drawing, Shape, listed, mapping, ring
from uav_coverage.scenario.checks import shown
from uav_coverage.scenario.errors import ScenarioError

_WITHOUT_AREA = ("point", "multipoint", "linestring", "multilinestring")


def read(document: Any) -> Drawing:
    drawing = Drawing(list(_shapes(document, {})))
    if isinstance(document, dict) and document.get("crs"):  # from before RFC 7946
        drawing.crs = str(
            mapping(mapping(document["crs"], "crs").get("properties"), "crs").get("name")
        )
    return drawing


def _shapes(node: Any, properties: dict[str, Any]) -> Iterator[Shape]:
    if isinstance(node, list):
        node = {"type": "FeatureCollection", "features": node}
    kind = str(mapping(node, "a feature").get("type")).lower()
    if kind in ("featurecollection", "geometrycollection"):
        member = "features" if kind == "featurecollection" else "geometries"
        for child in listed(node.get(member), member):
            yield from _shapes(child, properties)
    elif kind == "feature":
        if node.get("geometry") is not None:
            own = mapping(node.get("properties") or {}, "properties")
            yield from _shapes(node["geometry"], {key.lower(): value for key, value in own.items()})
    elif kind in ("polygon", "multipolygon"):
        coordinates = listed(node.get("coordinates"), "coordinates")
        for polygon in [coordinates] if kind == "polygon" else coordinates:
            if rings := [ring(points) for points in listed(polygon, "a polygon")]:
                yield Shape(rings, str(properties.get("name") or ""), properties.get("weight"))
    elif kind not in _WITHOUT_AREA:
        raise ScenarioError(f"is not GeoJSON: it has an object of type {shown(node.get('type'))}")
