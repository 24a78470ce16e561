"""Read and edit a fleet's hot spots from outside it, on the topics that any tool may use."""

import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from geometry_msgs.msg import PointStamped
from rclpy.context import Context
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from std_msgs.msg import Float64MultiArray

from uav_coverage import topics
from uav_coverage.fleet.hot_spot_ledger import Ledger
from uav_coverage.ros.hot_spots import read_ledger
from uav_coverage.ros.messages import BadMessageError
from uav_coverage.ros.node import qos

REPEAT = 0.6  # s between requests; holders read them twice a second


class HotSpotClient:
    """An edit counts as done when a holder's ledger shows it, since the others then learn of it."""

    def __init__(self, context: Context, timeout: float) -> None:
        self._node = node = Node(
            "hot_spots", namespace=topics.FLEET, context=context, start_parameter_services=False
        )
        self._executor, self._timeout = SingleThreadedExecutor(context=context), timeout
        self._executor.add_node(node)
        self.ledger, shared = Ledger(), topics.HOT_SPOT_LEDGER
        node.create_subscription(Float64MultiArray, shared.name, self._hear, qos(shared.need))
        self._clicks, self._removals = (
            node.create_publisher(PointStamped, topic.name, qos(topic.offer))
            for topic in (topics.CLICKED_POINT, topics.REMOVE_HOT_SPOT)
        )

    def find_fleet(self) -> bool:
        """Gather the holders' ledgers, and return whether there are any holders."""
        self._wait(lambda: False, min(topics.DISCOVERY_TIME, self._timeout))
        rest = self._timeout - topics.DISCOVERY_TIME
        return self._wait(lambda: self._removals.get_subscription_count() > 0, rest)

    def add(self, point: complex) -> bool:
        return self._ask(self._clicks, lambda: {point}.difference(self.ledger.points))

    def remove(self, near: complex) -> bool:
        before = set(self.ledger.points)
        return bool(before) and self._ask(
            self._removals, lambda: [near] if before.issubset(self.ledger.points) else []
        )

    def clear(self) -> bool:
        return self._ask(self._removals, lambda: self.ledger.points)

    def close(self) -> None:
        self._executor.shutdown()
        self._node.destroy_node()

    def _hear(self, message: Any) -> None:
        with suppress(BadMessageError):
            self.ledger.merge(read_ledger(message))

    def _ask(self, publisher: Any, undone: Callable[[], Iterable[complex]]) -> bool:
        """The repeats of a request share its stamp, so that it is obeyed only once."""
        request, deadline = PointStamped(), time.monotonic() + self._timeout
        request.header.frame_id = topics.MAP
        request.header.stamp = self._node.get_clock().now().to_msg()
        while (points := list(undone())) and time.monotonic() < deadline:
            for point in points:
                request.point.x, request.point.y = point.real, point.imag
                publisher.publish(request)
            self._wait(lambda: not list(undone()), REPEAT)
        return not points

    def _wait(self, done: Callable[[], bool], seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while not done() and time.monotonic() < deadline:
            self._executor.spin_once(timeout_sec=0.05)
        return done()
