"""Hot spots on the graph, shared so that every drone ends up with the same ones.

Each holder latches its whole ledger and takes in everyone else's, so a late joiner learns of every
addition and removal from any drone that is still there.
"""

import math
from collections.abc import Mapping
from typing import Any

from geometry_msgs.msg import PointStamped, PoseArray
from std_msgs.msg import Float64MultiArray, MultiArrayDimension

from uav_coverage import topics
from uav_coverage.fleet.hot_spot_ledger import Entry
from uav_coverage.fleet.hot_spots import HotSpots
from uav_coverage.ros import messages
from uav_coverage.ros.messages import BadMessageError
from uav_coverage.ros.node import CoverageNode, Inbox

COLUMNS = ("x", "y", "edits", "stamp")
MOST_EDITS = 2**52  # a float counts no further


class HotSpotExchange:
    def __init__(self, node: CoverageNode, hot_spots: HotSpots) -> None:
        self._node, self._hot_spots = node, hot_spots
        self._clicks = Inbox(node, PointStamped, topics.CLICKED_POINT, _read_request)
        self._removals = Inbox(node, PointStamped, topics.REMOVE_HOT_SPOT, _read_request)
        self._sets = Inbox(node, PoseArray, topics.HOT_SPOTS, messages.read_hot_spots)
        self._ledgers = Inbox(node, Float64MultiArray, topics.HOT_SPOT_LEDGER, read_ledger)
        self._publish_set = node.outlet(PoseArray, topics.HOT_SPOTS)
        self._publish_ledger = node.outlet(Float64MultiArray, topics.HOT_SPOT_LEDGER)
        self._told_points: tuple[complex, ...] = ()
        self._told_entries: dict[complex, Entry] = {}

    def exchange(self, now: float) -> bool:
        """Take in what has arrived, pass on any edit, and return whether the points changed."""
        spots = self._hot_spots
        requests = [(at, self._add, request) for request, at in self._clicks.take(now)]
        requests += [(at, self._remove, request) for request, at in self._removals.take(now)]
        for _, obey, request in sorted(requests, key=lambda item: item[0]):
            obey(*request)
        for entries, _ in self._ledgers.take(now):
            spots.merge(entries)
        for points, _ in self._sets.take(now):  # a plain set can add only what nobody has removed
            spots.merge(dict.fromkeys(points, Entry(edits=1)))
        if spots.ledger.entries != self._told_entries:
            self._told_entries = dict(spots.ledger.entries)
            self._publish_ledger(ledger_message(self._told_entries))
        if spots.points == self._told_points:
            return False
        self._told_points = spots.points
        self._publish_set(messages.hot_spots_message(spots.points, self._node.header()))
        return True

    def _add(self, point: complex, stamp: float) -> None:
        if refusal := self._hot_spots.refusal(point):
            self._node.complain("ignored a clicked point", refusal)
        self._hot_spots.add([point], stamp)

    def _remove(self, point: complex, stamp: float) -> None:
        spots = self._hot_spots
        if all(abs(place - point) > spots.sigma for place in spots.ledger.entries):
            why = f"no hot spot is within {spots.sigma:.3g} m of ({point.real:g}, {point.imag:g})"
            self._node.complain("ignored a removal", why)
        spots.remove([point], stamp)


def ledger_message(entries: Mapping[complex, Entry]) -> Float64MultiArray:
    data = [float(v) for point, entry in entries.items() for v in (point.real, point.imag, *entry)]
    message, width = Float64MultiArray(data=data), len(COLUMNS)
    message.layout.dim = [
        MultiArrayDimension(label="place", size=len(entries), stride=len(data)),
        MultiArrayDimension(label=",".join(COLUMNS), size=width, stride=width),
    ]
    return message


def read_ledger(message: Any) -> dict[complex, Entry]:
    data, width = message.data, len(COLUMNS)
    if len(data) % width or not all(map(math.isfinite, data)):
        raise BadMessageError(f"it is not rows of finite {', '.join(COLUMNS)}")
    rows = [data[at : at + width] for at in range(0, len(data), width)]
    if not all(edits.is_integer() and 0 < edits < MOST_EDITS for _, _, edits, _ in rows):
        raise BadMessageError("its edits are not counts")
    return {complex(x, y): Entry(int(edits), stamp) for x, y, edits, stamp in rows}


def _read_request(message: Any) -> tuple[complex, float]:
    stamp = message.header.stamp
    return messages.read_point(message.header, message.point), stamp.sec + stamp.nanosec / 1e9
