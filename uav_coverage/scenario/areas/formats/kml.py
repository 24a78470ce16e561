"""KML in any namespace, and KMZ. Points and paths beside the polygons are passed over."""

import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import ParseError, iterparse

from uav_coverage.scenario.areas.drawing import Drawing, Shape, ring
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_BYTES, MOST_NESTING, MOST_VALUES

_BROKEN_ARCHIVE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)


def unzip(data: bytes) -> bytes:
    """Return a KMZ's main document: doc.kml, or else the first KML file nearest its top."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            found = [
                entry
                for entry in archive.infolist()
                if entry.filename.lower().endswith(".kml") and "__MACOSX" not in entry.filename
            ]
            if not found:
                raise ScenarioError("is a zip archive with no .kml file in it")
            main = min(
                found, key=lambda e: (e.filename.lower() != "doc.kml", e.filename.count("/"))
            )
            if main.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ScenarioError("is compressed in a way that KMZ does not allow")
            with archive.open(main) as file:
                text = file.read(MOST_BYTES + 1)  # the size that the archive states may be a lie
    except ScenarioError:
        raise
    except (*_BROKEN_ARCHIVE, ValueError, OverflowError) as error:
        raise ScenarioError(f"is not a readable KMZ: {error}") from None
    if len(text) > MOST_BYTES:
        raise ScenarioError(f"unpacks to more than the limit of {MOST_BYTES // 10**6} MB")
    return text


def read(text: str) -> Drawing:
    shapes = []
    for placemark in _parse(text).iter("placemark"):
        name, weight = placemark.findtext("name", "").strip(), _weight(placemark)
        for polygon in placemark.iter("polygon"):
            outer = list(_rings(polygon, "outerboundaryis"))
            if len(outer) != 1:
                raise ScenarioError(f"a polygon has {len(outer)} outer boundaries, not one")
            holes = [points for points in _rings(polygon, "innerboundaryis") if points]
            shapes.append(Shape([ring(points) for points in (*outer, *holes)], name, weight))
    return Drawing(shapes)


def _parse(text: str) -> Element:
    """Return the tree, with every tag in lower case and without its namespace."""
    body, depth = re.sub(r"<\?xml[^>]*>", "", text, count=1), 0  # it is decoded already
    root = Element("placemark")
    try:
        for count, (event, element) in enumerate(iterparse(io.StringIO(body), ("start", "end"))):
            depth += 1 if event == "start" else -1
            if depth > MOST_NESTING:
                raise ScenarioError(f"is nested deeper than the limit of {MOST_NESTING} levels")
            if count > MOST_VALUES:
                raise ScenarioError(f"has more than the limit of {MOST_VALUES // 2:,} elements")
            if event == "end":
                element.tag, root = element.tag.rpartition("}")[2].lower(), element
    except DefusedXmlException:
        raise ScenarioError("declares XML entities, which are not allowed") from None
    except ParseError as error:
        raise ScenarioError(f"is not well-formed XML: {error}") from None
    if root.find(".//placemark") is None:  # a bare polygon, as some programs export
        placemark = Element("placemark")
        placemark.append(root)
        return root if root.tag == "placemark" else placemark
    return root


def _rings(polygon: Element, boundary: str) -> Iterator[list[list[str]]]:
    for coordinates in polygon.iterfind(f"{boundary}//coordinates"):
        tight = " ".join((coordinates.text or "").split()).replace(" ,", ",").replace(", ", ",")
        points = [point.rstrip(",").split(",") for point in tight.split()]
        if long := next((point for point in points if len(point) > 3), None):
            raise ScenarioError(f"{','.join(long)[:60]!r} is not longitude,latitude[,height]")
        yield points


def _weight(placemark: Element) -> str | None:
    for data in (*placemark.iter("data"), *placemark.iter("simpledata")):
        if data.get("name", "").lower() == "weight":
            return data.findtext("value", data.text)
    return None
