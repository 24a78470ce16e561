"""Open an area file of any format, and check what all formats have in common."""

import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from uav_coverage.scenario.areas.drawing import DEGREES, Drawing, Hints, mapping
from uav_coverage.scenario.areas.formats import geojson, kml, plan, table, wkt
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import LARGEST, MOST_NESTING, MOST_VERTICES, MOST_ZONES
from uav_coverage.scenario.text import decode, read_bytes

SUFFIXES = (".plan", ".kml", ".kmz", ".geojson", ".json", ".wkt", ".poly", ".csv", ".tsv", ".txt")


def read_drawing(path: Path, hints: Hints) -> Drawing:
    data, suffix = read_bytes(path), path.suffix.lower()
    if suffix not in (*SUFFIXES, ".xml"):
        raise ScenarioError(f"is of no known kind; area files end in {', '.join(SUFFIXES)}")
    if data.startswith(b"PK\x03\x04") or (suffix == ".kmz" and b"<" not in data[:100]):
        data, suffix = kml.unzip(data), ".kml"
    drawing = _read(decode(data)[0], suffix, hints)
    if hints.units and hints.units != drawing.units:
        raise ScenarioError(f"its format is in {drawing.units}, but units says {hints.units}")
    shapes = drawing.shapes
    if not shapes:
        raise ScenarioError("has no polygon in it; points and paths are not areas")
    if len(shapes) > MOST_ZONES:
        raise ScenarioError(f"has {len(shapes):,} polygons; the limit is {MOST_ZONES:,}")
    points = np.concatenate([ring for shape in shapes for ring in shape.rings])
    if len(points) > MOST_VERTICES:
        raise ScenarioError(f"has {len(points):,} vertices; the limit is {MOST_VERTICES:,}")
    if not (np.abs(points) <= LARGEST).all():
        raise ScenarioError("has a coordinate that is NaN, infinite or absurdly large")
    if drawing.crs:
        _unproject(drawing)
    if drawing.units == DEGREES:
        _check_degrees(drawing)
    return drawing


def _read(text: str, suffix: str, hints: Hints) -> Drawing:
    if suffix in (".kml", ".kmz", ".xml"):
        return kml.read(text)
    if suffix in (".plan", ".geojson", ".json"):
        document = _json(text)
        if suffix == ".plan" or (isinstance(document, dict) and document.get("fileType") == "Plan"):
            return plan.read(mapping(document, "a plan"))
        return geojson.read(document)
    if suffix == ".wkt" or re.match(r"\s*(SRID=|(MULTI)?POLYGON\s*Z?\s*\()", text, re.I):
        return wkt.read(text, hints)
    return table.read_poly(text) if suffix == ".poly" else table.read_csv(text, hints)


def _json(text: str) -> Any:
    too_deep = ScenarioError(f"is nested deeper than the limit of {MOST_NESTING} levels")
    try:
        document = json.loads(text)
    except ValueError as error:
        raise ScenarioError(f"is not valid JSON: {error}") from None
    except RecursionError:
        raise too_deep from None
    level = [document]
    for _ in range(MOST_NESTING + 1):
        groups = (
            node.values() if isinstance(node, dict) else node
            for node in level
            if isinstance(node, dict | list)
        )
        level = [child for group in groups for child in group]
    if level:
        raise too_deep
    return document


def _unproject(drawing: Drawing) -> None:
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    try:
        convert = Transformer.from_crs(drawing.crs, "EPSG:4326", always_xy=True).transform
        drawing.areas = [
            replace(shape, rings=[np.array(convert(*ring.T.tolist())).T for ring in shape.rings])
            for shape in drawing.areas
        ]
    except (ProjError, UnicodeError):
        raise ScenarioError(f"its coordinate system {drawing.crs!r:.80} is unknown") from None
    drawing.units = DEGREES


def _check_degrees(drawing: Drawing) -> None:
    rings = [ring for shape in drawing.shapes for ring in shape.rings]
    points = np.concatenate([*rings, *([] if drawing.home is None else [drawing.home])])
    wrong = points[~(np.abs(points) <= (360, 90)).all(axis=1)]
    if len(wrong):
        raise ScenarioError(
            f"latitude {wrong[0, 1]:.10g}, longitude {wrong[0, 0]:.10g} is not on the Earth; "
            "are the two swapped, or in metres?"
        )
