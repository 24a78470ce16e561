"""GML 2 and 3 geometries, wherever they stand in an XML file.

GDAL is not used: it finds no geometry outside a feature collection, and may fetch schemas.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from uav_coverage.geometry.types import Floats
from uav_coverage.scenario import crs
from uav_coverage.scenario.areas import drawing
from uav_coverage.scenario.areas.drawing import UNKNOWN_RADIUS, Drawing, Hints, Shape, ring
from uav_coverage.scenario.areas.labels import labelled
from uav_coverage.scenario.errors import ScenarioError

_SURFACES = ("polygon", "polygonpatch", "rectangle", "triangle")
_GEOMETRIES = (*_SURFACES, "linearring", "ring", "linestring", "curve", "point")
_CURVED = re.compile(r"arc.*|circle.*|.*spline|bezier|clothoid|offsetcurve")
MOST_PROPERTIES = 200  # that a geometry inherits from the elements round it
_INHERITED = ("srsname", "srsdimension")
# These spellings of srsName follow the authority's order of axes. `EPSG:4326` is east first.
_IN_OFFICIAL_ORDER = re.compile(r"\s*(urn:|https?://[^/]*/def/crs/)", re.I)


def is_gml(root: Element, text: str) -> bool:
    marked = re.search(r"opengis\.net/gml|srsName|<gml:|posList", text, re.I)
    return bool(marked) and root.tag != "kml" and root.find(".//placemark") is None


def read(root: Element, hints: Hints) -> Drawing:
    return Drawing(drawing.counted(_shapes(root, {}, {}, hints)), None)


def _shapes(
    element: Element, frame: dict[str, str], properties: dict[str, str], hints: Hints
) -> Iterator[Shape]:
    for source in (*element.iterfind("boundedby/*"), element):
        frame = frame | {key: source.attrib[key] for key in _INHERITED if key in source.attrib}
    if element.tag in _GEOMETRIES and len(element):
        yield replace(_geometry(element, frame, properties, hints), crs=frame.get("srsname"))
        return
    if own := {child.tag: child.text for child in element if child.text and not len(child)}:
        merged = own if "name" in own else properties | own
        properties = dict(list(merged.items())[-MOST_PROPERTIES:])
    if name := element.get("id") or element.get("fid"):
        properties = {"fid": name} | properties
    if element.tag in ("surfacemember", "geometrymember") and "href" in element.attrib:
        yield drawing.unread(element.attrib["href"], "a link, which is never followed")
    for child in element:
        if child.tag != "boundedby":
            yield from _shapes(child, frame, properties, hints)


def _geometry(
    element: Element, frame: dict[str, str], properties: dict[str, str], hints: Hints
) -> Shape:
    label, name = labelled(properties, element.get("id")), frame.get("srsname")
    official = name and _IN_OFFICIAL_ORDER.match(name)
    swap = crs.system(name).north_first if name and official else hints.order == "lat_lon"

    def points(part: Element) -> Floats:
        return ring(list(_positions(part, frame.get("srsdimension", "2"))), swap)

    try:
        curves = [part for part in element.iter() if _CURVED.fullmatch(part.tag)]
        if [part.tag for part in curves] == ["circlebycenterpoint"] and len(points(element)) == 1:
            radius = next(curves[0].iter("radius"), Element("radius"))
            length = f"{(radius.text or '').strip()} {radius.get('uom', '')}".strip()
            return drawing.point(points(element), replace(label, radius=length or "none"))
        if curves or any("href" in part.attrib for part in element.iter()):
            cause = "has arcs or linked parts; export it with straight edges"
            return drawing.broken(points(element), label, cause, UNKNOWN_RADIUS)
        if element.tag not in _SURFACES:
            return (drawing.point if element.tag == "point" else drawing.path)(
                points(element), label
            )
        outer = [part for part in element if part.tag in ("exterior", "outerboundaryis")]
        holes = [part for part in element if part.tag in ("interior", "innerboundaryis")]
        if len(outer) != 1:
            cause = f"a polygon has {len(outer)} outer boundaries, not one"
            return drawing.broken(points(element), label, cause)
        return Shape([points(part) for part in (*outer, *holes)], label=label)
    except ScenarioError as error:
        return drawing.broken([], label, error.cause)


def _positions(element: Element, dimension: str) -> Iterator[list[str]]:
    text, dimension = element.text or "", element.get("srsdimension", dimension)
    if element.tag == "poslist":
        words, step = text.split(), 3 if dimension.strip() == "3" else 2
        if len(words) % step:
            raise ScenarioError(f"a posList of {len(words)} numbers is not in groups of {step}")
        yield from (words[start : start + step] for start in range(0, len(words), step))
    elif element.tag == "pos":
        yield text.split()
    elif element.tag == "coord":
        yield [element.findtext("x", ""), element.findtext("y", "")]
    elif element.tag == "coordinates":
        within, between = element.get("cs") or ",", element.get("ts", "").strip() or None
        text = " ".join(text.split())
        if within.strip():
            text = text.replace(f" {within}", within).replace(f"{within} ", within)
        for position in filter(str.strip, text.split(between)):
            numbers = position.strip().split(within)
            if len(numbers) > 3:
                raise ScenarioError(f"{position[:60]!r} is not one position")
            yield [number.replace(element.get("decimal") or ".", ".") for number in numbers]
    else:
        for child in element:
            yield from _positions(child, dimension)
