"""The scene and the maps as messages for RViz."""

from collections.abc import Iterable

from geometry_msgs.msg import Point
from nav_msgs.msg import OccupancyGrid
from std_msgs.msg import Header
from visualization_msgs.msg import Marker, MarkerArray

from uav_coverage.geometry.types import Ints
from uav_coverage.report.markers import Mark


def marker_array(marks: Iterable[Mark], header: Header) -> MarkerArray:
    return MarkerArray(markers=[_marker(mark, header) for mark in marks])


def grid_message(cells: Ints, corner: complex, size: float, header: Header) -> OccupancyGrid:
    message = OccupancyGrid(header=header, data=cells.ravel().tolist())
    info = message.info
    info.resolution, (info.height, info.width) = float(size), cells.shape
    info.origin.position.x, info.origin.position.y = corner.real, corner.imag
    return message


def _marker(mark: Mark, header: Header) -> Marker:
    marker = Marker(header=header, ns=mark.ns, id=mark.id, text=mark.text)
    if mark.kind is None:
        marker.action = Marker.DELETE
        return marker
    marker.type = int(mark.kind)
    colour, scale, position = marker.color, marker.scale, marker.pose.position
    colour.r, colour.g, colour.b, colour.a = map(float, mark.colour)
    scale.x, scale.y, scale.z = map(float, mark.scale)
    position.x, position.y, position.z = map(float, mark.position)
    marker.points = [Point(x=x, y=y, z=z) for x, y, z in mark.points.tolist()]
    return marker
