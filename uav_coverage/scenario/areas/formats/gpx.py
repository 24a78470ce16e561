"""GPX tracks, routes and waypoints.

GDAL is not used: it reads a damaged coordinate as another place, and says nothing.
"""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

import numpy as np

from uav_coverage.scenario.areas import drawing
from uav_coverage.scenario.areas.drawing import Drawing, Shape, ring
from uav_coverage.scenario.areas.labels import Label, labelled
from uav_coverage.scenario.errors import ScenarioError


def read(root: Element) -> Drawing:
    return Drawing(drawing.counted(shape for feature in root for shape in _shapes(feature)))


def _shapes(feature: Element) -> Iterator[Shape]:
    # Garmin's proximity is the radius of an alarm round a waypoint.
    radius = feature.findtext(".//radius") or feature.findtext(".//proximity")
    label = labelled({"name": feature.findtext("name"), "radius": radius})
    if feature.tag == "wpt":
        found = _line([feature], label)
        yield drawing.point(found.points, label) if found.kind == drawing.Kind.PATH else found
    elif feature.tag == "rte":
        yield _line(feature.iter("rtept"), label)
    elif feature.tag == "trk":
        # A receiver starts a segment after each pause, and a program for each ring.
        segments = [_line(segment.iter("trkpt"), label) for segment in feature.iter("trkseg")]
        rings = [s for s in segments if len(s.points) > 3 and np.array_equal(*s.points[[0, -1]])]
        yield from segments if rings else [_line(feature.iter("trkpt"), label)]


def _line(points: Iterable[Element], label: Label) -> Shape:
    positions = [[point.get("lon"), point.get("lat")] for point in points]
    try:
        return drawing.path(ring(positions), label) if positions else drawing.empty(label)
    except ScenarioError as error:
        return drawing.broken(positions, label, error.cause)
