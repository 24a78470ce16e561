"""KML in any namespace, and KMZ. A link is followed only to a file in the same archive."""

import posixpath
from collections.abc import Callable, Iterator
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from uav_coverage.geometry.types import Floats
from uav_coverage.scenario.areas import drawing
from uav_coverage.scenario.areas.drawing import Drawing, Kind, Shape, ring
from uav_coverage.scenario.areas.formats.archive import Archive, is_archive
from uav_coverage.scenario.areas.formats.syntax import parse_xml
from uav_coverage.scenario.areas.labels import Label, labelled
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.text import decode

MOST_LINKS_DEEP = 8
_GEOMETRIES = ("polygon", "linestring", "linearring", "point", "track")
_WITHOUT_OUTLINE = {"groundoverlay": "a picture", "photooverlay": "a picture", "model": "a model"}

#: Returns the shapes in a linked file, or None if it is out of bounds.
Follow = Callable[[str], list[Shape] | None]


def read(root: Element) -> Drawing:
    return Drawing(list(_shapes(root, Label(), lambda _: None)))


def read_archive(archive: Archive, depth: int = 0) -> Drawing:
    """Read doc.kml, or else the first KML file nearest the top, and all that it links to."""

    def member(name: str, depth: int) -> list[Shape]:
        def follow(link: str) -> list[Shape] | None:
            link = link.replace("\\", "/")
            folder = posixpath.dirname(name)
            paths = (
                posixpath.join(f, text) for f in (folder, "") for text in (link, unquote(link))
            )
            found = next(filter(None, (archive.find(posixpath.normpath(p)) for p in paths)), None)
            return (
                None if not found else [] if found in archive.opened else member(found, depth + 1)
            )

        if depth > MOST_LINKS_DEEP:
            raise ScenarioError(f"has links deeper than the limit of {MOST_LINKS_DEEP} files")
        if is_archive(data := archive.read(name)):
            return read_archive(Archive(data, "KMZ", archive), depth + 1).areas
        return list(_shapes(parse_xml(decode(data)[0]), Label(), follow))

    if not (found := archive.ending_in((".kml",)) or archive.ending_in((".kmz",))):
        raise ScenarioError("is a zip archive with no .kml file in it")
    main = min(found, key=lambda name: (name.lower() != "doc.kml", name.count("/")))
    return Drawing(member(main, depth) + archive.unread((".kml", ".kmz")))


def _shapes(element: Element, label: Label, follow: Follow) -> Iterator[Shape]:
    if element.tag in ("document", "folder", "placemark", "networklink", *_WITHOUT_OUTLINE):
        label = _label(element, label)
    if element.tag in _GEOMETRIES:
        yield _geometry(element, label)
    elif element.tag in _WITHOUT_OUTLINE:
        yield drawing.empty(label, _WITHOUT_OUTLINE[element.tag])
    elif element.tag == "networklink":
        link = element.findtext(".//href", "").strip()
        linked = follow(link)
        outside = drawing.unread(link, "a link to another file, which is never followed")
        yield from [outside] if linked is None else linked
    else:
        found = drawing.counted(s for child in element for s in _shapes(child, label, follow))
        yield from found or ([drawing.empty(label)] if element.tag == "placemark" else [])


def _label(element: Element, outer: Label) -> Label:
    """A feature is hidden with its folder, and can be chosen by the folder's name too."""
    data = {
        item.get("name", ""): item.findtext("value", item.text)
        for item in element.iterfind("extendeddata//*")
        if item.tag in ("data", "simpledata")
    }
    hidden = outer.hidden or element.findtext("visibility", "").strip().lower() in ("0", "false")
    name = element.findtext("name", "").strip()
    if element.tag == "document":
        return Label(outer.names, hidden=hidden)
    more = (*([data.pop("name", None)] if name else ()), element.get("id"), *outer.names)
    own = {key: value for key, value in data.items() if not name or key.lower() != "name"}
    return labelled({"name": name} | own, *more, hidden=hidden)


def _geometry(element: Element, label: Label) -> Shape:
    try:
        if element.tag == "polygon":
            outer = list(_lists(element, "outerboundaryis//coordinates"))
            if len(outer) != 1:
                raise ScenarioError(f"a polygon has {len(outer)} outer boundaries, not one")
            holes = filter(None, _lists(element, "innerboundaryis//coordinates"))
            return Shape([_ring(points) for points in (*outer, *holes)], label=label)
        if element.tag == "track":
            return drawing.path(
                ring([(c.text or "").split() for c in element.iter("coord")]), label
            )
        points = _ring([point for found in _lists(element, "coordinates") for point in found])
    except ScenarioError as error:
        remains = list(_lists(element, ".//coordinates"))
        return drawing.broken(remains, label, error.cause, of_an_area=element.tag == "polygon")
    if not len(points):
        return drawing.empty(label)
    if element.tag == "linearring":
        return Shape([points], Kind.LOOP, label)
    return (drawing.point if element.tag == "point" else drawing.path)(points, label)


def _lists(element: Element, where: str) -> Iterator[list[list[str]]]:
    for coordinates in element.iterfind(where):
        tight = " ".join((coordinates.text or "").split()).replace(" ,", ",").replace(", ", ",")
        yield [point.rstrip(",").split(",") for point in tight.split()]


def _ring(points: list[list[str]]) -> Floats:
    if long := next((point for point in points if len(point) > 3), None):
        raise ScenarioError(f"{','.join(long)[:60]!r} is not longitude,latitude[,height]")
    return ring(points)
