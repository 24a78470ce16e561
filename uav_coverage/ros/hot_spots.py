"""Clicked points, shared so that every drone ends up with the same hot spots.

Each holder latches its whole set on one topic and takes in everyone else's, so a late joiner gets
them from any drone that is still there.
"""

from collections.abc import Callable, Sequence
from typing import Any

from geometry_msgs.msg import PointStamped, PoseArray

from uav_coverage import topics
from uav_coverage.fleet.hot_spots import HotSpots
from uav_coverage.ros import messages
from uav_coverage.ros.node import CoverageNode, Inbox


class HotSpotExchange:
    def __init__(self, node: CoverageNode, hot_spots: HotSpots) -> None:
        self._node, self._hot_spots = node, hot_spots
        self._clicks = Inbox(node, PointStamped, topics.CLICKED_POINT, _read_click)
        self._sets = Inbox(node, PoseArray, topics.HOT_SPOTS, messages.read_hot_spots)
        self._publish = node.outlet(PoseArray, topics.HOT_SPOTS)

    def exchange(self, now: float, add: Callable[[Sequence[complex]], bool]) -> bool:
        """Pass what has arrived to `add`, and return whether any of it was new."""
        points = [point for point, _ in self._clicks.take(now)]
        for point in points:
            if refusal := self._hot_spots.refusal(point):
                self._node.complain("ignored a clicked point", refusal)
        points += [point for shared, _ in self._sets.take(now) for point in shared]
        if not points or not add(points):
            return False
        self._publish(messages.hot_spots_message(self._hot_spots.points, self._node.header()))
        return True


def _read_click(message: Any) -> complex:
    return messages.read_point(message.header, message.point)
