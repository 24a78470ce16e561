"""Open an area file of any format."""

import re
from dataclasses import replace
from pathlib import Path

from uav_coverage.scenario import crs
from uav_coverage.scenario.areas import coordinates
from uav_coverage.scenario.areas.drawing import DEGREES, Drawing, Hints, counted
from uav_coverage.scenario.areas.formats import (
    ardupilot,
    geojson,
    gml,
    gpx,
    kml,
    layers,
    plan,
    table,
    wkt,
)
from uav_coverage.scenario.areas.formats.archive import Archive, is_archive
from uav_coverage.scenario.areas.formats.syntax import parse_json, parse_xml
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.text import decode, read_bytes, read_sidecar, sidecar

_XML = (".kml", ".kmz", ".gml", ".gpx", ".xml")
_JSON = (".plan", ".geojson", ".json")
_PLAIN = (".wkt", ".csv", ".tsv", ".txt")
SUFFIXES = (*_JSON, *_XML, ".shp", ".gpkg", ".zip", ".waypoints", ".fen", ".poly", *_PLAIN)
# What is read from an archive: all of its files of the first of these kinds that it has.
_PACKED = ((".shp", ".gpkg"), (".kml", ".kmz"), (".geojson", ".gml", ".gpx"))


def read_drawing(path: Path, hints: Hints) -> Drawing:
    data, suffix = read_bytes(path), path.suffix.lower()
    if suffix not in SUFFIXES:
        raise ScenarioError(f"is of no known kind; area files end in {', '.join(SUFFIXES)}")
    if is_archive(data) or suffix == ".zip" or (suffix == ".kmz" and b"<" not in data[:100]):
        drawing = _unpack(
            Archive(data, "zip archive" if suffix == ".zip" else "KMZ"), suffix, hints
        )
    elif suffix in (".shp", ".gpkg"):
        beside = {end: sidecar(path, end) for end in layers.SIDECARS[suffix]}
        parts = {end: read_bytes(found) for end, found in beside.items() if found}
        drawing = Drawing(layers.read(suffix, parts | {suffix: data}, path.stem), None)
    else:
        text = decode(data)[0]
        if suffix in _PLAIN:
            drawing, hints = _read_with_prj(text, path, hints)
        else:
            drawing = _read(text, suffix, hints)
    counted(drawing.shapes)
    return coordinates.settle(drawing, hints)


def _read(text: str, suffix: str, hints: Hints) -> Drawing:
    if suffix in _XML:
        root = parse_xml(text)
        if root.tag == "gpx":
            return gpx.read(root)
        return gml.read(root, hints) if gml.is_gml(root, text) else kml.read(root)
    if suffix in _JSON:
        document = parse_json(text)
        is_plan = suffix == ".plan" or plan.is_plan(document)
        return plan.read(document) if is_plan else geojson.read(document)
    if suffix == ".waypoints" or ardupilot.is_item_list(text):
        return ardupilot.read_items(text)
    if suffix == ".wkt" or re.match(r"\s*(SRID=|(MULTI)?POLYGON\s*Z?\s*\()", text, re.I):
        return wkt.read(text, hints)
    if suffix in (".fen", ".poly"):
        return ardupilot.read_vertices(text, is_fence=suffix == ".fen")
    return ardupilot.as_fence(table.read(text, hints))


def _unpack(archive: Archive, suffix: str, hints: Hints) -> Drawing:
    kinds = _PACKED if suffix == ".zip" else (_PACKED[1], *_PACKED)
    members = next(filter(None, (archive.ending_in(ends) for ends in kinds)), None)
    if not members:
        known = ", ".join(end for ends in _PACKED for end in ends)
        raise ScenarioError(f"is a zip archive with no area file in it: none ends in {known}")
    drawing = Drawing([], None)
    if members[0].lower().endswith(_PACKED[1]):
        drawing = kml.read_archive(archive)
    elif members[0].lower().endswith(_PACKED[2]):
        drawing = _read(decode(archive.read(members[0]))[0], Path(members[0]).suffix.lower(), hints)
    else:
        for member in members:
            stem, end = member[: member.rindex(".")], Path(member).suffix.lower()
            beside = {e: archive.find(stem + e) for e in (end, *layers.SIDECARS.get(end, ()))}
            parts = {e: archive.read(found) for e, found in beside.items() if found}
            drawing.areas = counted(drawing.areas + layers.read(end, parts, Path(stem).name))
    drawing.areas += archive.unread(tuple(end for ends in _PACKED for end in ends))
    return drawing


def _read_with_prj(text: str, path: Path, hints: Hints) -> tuple[Drawing, Hints]:
    """A .prj stands for `crs`, unless it is a shapefile's, or the text says its own system."""
    suffix = path.suffix.lower()
    if not (hints.own_grid or hints.crs or hints.units == DEGREES or sidecar(path, ".shp")):
        declared = replace(hints, crs=crs.declared_by(read_sidecar(path, ".prj")))
        drawing = _read(text, suffix, declared)
        if not declared.crs or any(shape.crs for shape in drawing.shapes):
            return drawing, hints
        if drawing.units != DEGREES or crs.system(declared.crs).in_degrees:
            return drawing, declared
    return _read(text, suffix, hints), hints
