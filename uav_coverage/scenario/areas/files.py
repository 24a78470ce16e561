"""Open an area file of any format."""

import re
from dataclasses import replace
from pathlib import Path

from uav_coverage.scenario import crs
from uav_coverage.scenario.areas import coordinates
from uav_coverage.scenario.areas.drawing import DEGREES, Drawing, Hints
from uav_coverage.scenario.areas.formats import (
    ardupilot,
    geojson,
    kml,
    plan,
    table,
    wkt,
)
from uav_coverage.scenario.areas.formats.archive import Archive, is_archive
from uav_coverage.scenario.areas.formats.syntax import parse_json, parse_xml
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_SHAPES
from uav_coverage.scenario.text import decode, read_bytes, read_sidecar, sidecar

_XML = (".kml", ".kmz", ".xml")
_JSON = (".plan", ".geojson", ".json")
_PLAIN = (".wkt", ".csv", ".tsv", ".txt")
SUFFIXES = (*_JSON, *_XML, ".waypoints", ".fen", ".poly", *_PLAIN)


def read_drawing(path: Path, hints: Hints) -> Drawing:
    data, suffix = read_bytes(path), path.suffix.lower()
    if suffix not in SUFFIXES:
        raise ScenarioError(f"is of no known kind; area files end in {', '.join(SUFFIXES)}")
    if is_archive(data) or (suffix == ".kmz" and b"<" not in data[:100]):
        drawing = kml.read_archive(Archive(data, "KMZ"))
    else:
        text = decode(data)[0]
        if suffix in _PLAIN:
            drawing, hints = _read_with_prj(text, path, hints)
        else:
            drawing = _read(text, suffix, hints)
    if len(drawing.shapes) > MOST_SHAPES:
        raise ScenarioError(f"has {len(drawing.shapes):,} shapes; the limit is {MOST_SHAPES:,}")
    return coordinates.settle(drawing, hints)


def _read(text: str, suffix: str, hints: Hints) -> Drawing:
    if suffix in _XML:
        return kml.read(parse_xml(text))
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
