"""Give one order to many drones, and learn which of them confirmed it."""

import time
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from rclpy.context import Context
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from std_srvs.srv import Trigger

from uav_coverage import topics
from uav_coverage.fleet.lifecycle import Order
from uav_coverage.ros.survey import drones_known_to, nobody_found


class Reply(NamedTuple):
    success: bool
    message: str


class Dispatcher:
    """It has a node and an executor of its own, so that a service callback can wait on it."""

    def __init__(self, name: str, drones: Sequence[str], context: Context, orders: Sequence[Order]):
        """With no `drones`, an order goes to every drone that is found on the graph."""
        self._node = Node(
            name, context=context, start_parameter_services=False, use_global_arguments=False
        )
        self._executor = SingleThreadedExecutor(context=context)
        self._executor.add_node(self._node)
        self._orders, self._searching = orders, not drones
        self._drones: list[str] = []
        self._clients: dict[tuple[Order, str], Any] = {}
        self._take_in(drones)

    def give(self, order: Order, timeout: float) -> Reply:
        """Call each drone as soon as it can be reached, so that a missing one delays nobody."""
        calls: dict[str, Any] = {}
        began = time.monotonic()
        while (elapsed := time.monotonic() - began) < timeout:
            if self._searching:
                self._take_in(sorted(drones_known_to(self._node).difference(self._drones)))
            for drone in self._drones:
                if drone not in calls and self._clients[order, drone].service_is_ready():
                    calls[drone] = self._clients[order, drone].call_async(Trigger.Request())
            all_found = not self._searching or (calls and elapsed > topics.DISCOVERY_TIME)
            if all_found and sum(call.done() for call in calls.values()) == len(self._drones):
                break
            self._executor.spin_once(timeout_sec=0.05)
        if not self._drones:
            return Reply(False, nobody_found(self._node.context))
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

    def _take_in(self, drones: Iterable[str]) -> None:
        for drone in drones:
            self._drones.append(drone)
            for order in self._orders:
                service = topics.service(drone, order.value)
                self._clients[order, drone] = self._node.create_client(Trigger, service)
