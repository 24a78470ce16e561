"""Give one order to many drones, and learn which of them confirmed it."""

import time
from collections.abc import Sequence
from typing import Any, NamedTuple

from rclpy.context import Context
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from std_srvs.srv import Trigger

from uav_coverage import topics
from uav_coverage.core.lifecycle import Order


class Reply(NamedTuple):
    success: bool
    message: str


class Dispatcher:
    """It has a node and an executor of its own, so that a service callback can wait on it."""

    def __init__(self, name: str, drones: Sequence[str], context: Context, orders: Sequence[Order]):
        self._node = Node(
            name, context=context, start_parameter_services=False, use_global_arguments=False
        )
        self._executor = SingleThreadedExecutor(context=context)
        self._executor.add_node(self._node)
        self._drones = drones
        self._clients: dict[tuple[Order, str], Any] = {
            (order, drone): self._node.create_client(Trigger, topics.service(drone, order.value))
            for order in orders
            for drone in drones
        }

    def give(self, order: Order, timeout: float) -> Reply:
        """Call each drone as soon as it can be reached, so that a missing one delays nobody."""
        calls: dict[str, Any] = {}
        deadline = time.monotonic() + timeout
        while time.monotonic() < deadline:
            for drone in self._drones:
                if drone not in calls and self._clients[order, drone].service_is_ready():
                    calls[drone] = self._clients[order, drone].call_async(Trigger.Request())
            if len(calls) == len(self._drones) and all(call.done() for call in calls.values()):
                break
            self._executor.spin_once(timeout_sec=0.05)
        failures = []
        for drone in self._drones:
            if drone not in calls or not calls[drone].done():
                failures.append(f"{drone} (no answer)")
                if drone in calls:
                    self._clients[order, drone].remove_pending_request(calls[drone])
            elif not calls[drone].result().success:
                failures.append(f"{drone} ({calls[drone].result().message})")
        count = len(self._drones)
        text = f"{order.value}: {count - len(failures)} of {count} confirmed"
        return Reply(not failures, f"{text}; not {', '.join(failures)}" if failures else text)

    def close(self) -> None:
        self._executor.shutdown()
        self._node.destroy_node()
