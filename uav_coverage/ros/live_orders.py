"""Orders from an event loop. None waits for another, and a later one replaces an earlier one."""

import asyncio
import time
from collections.abc import Sequence
from typing import Any

from rclpy.context import Context
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from std_srvs.srv import Trigger

from uav_coverage import topics
from uav_coverage.fleet.lifecycle import Order

TIMEOUT = 3.0
POLL = 0.004  # s between looks for an answer


class LiveOrders:
    """Its clients find the drones beforehand, and cost nothing while no order is under way."""

    def __init__(self, names: Sequence[str], orders: Sequence[Order], context: Context) -> None:
        self._names = names
        self._node = Node(
            "web_orders",
            context=context,
            start_parameter_services=False,
            use_global_arguments=False,
        )
        self._executor = SingleThreadedExecutor(context=context)
        self._executor.add_node(self._node)
        self._clients = {
            (order, name): self._node.create_client(Trigger, topics.service(name, order.value))
            for order in orders
            for name in names
        }
        self._latest: dict[str, object] = {}

    async def give(self, order: Order, only: str | None) -> dict[str, str | None]:
        """Return why each drone did not confirm, or None for one that did."""
        names, turn = [only] if only else self._names, object()
        self._latest |= dict.fromkeys(names, turn)
        calls: dict[str, Any] = {}
        deadline = time.monotonic() + TIMEOUT
        while time.monotonic() < deadline:
            # A start that still waits for its drone must not reach it after a later hold.
            ours = [name for name in names if self._latest[name] is turn]
            for name in ours:
                if name not in calls and self._clients[order, name].service_is_ready():
                    calls[name] = self._clients[order, name].call_async(Trigger.Request())
            if all(name in calls and calls[name].done() for name in ours):
                break
            await asyncio.sleep(0 if self._take_an_answer(list(calls.values())) else POLL)
        return {name: self._outcome(order, name, calls.get(name), turn) for name in names}

    def close(self) -> None:
        self._executor.shutdown()
        self._node.destroy_node()

    def _take_an_answer(self, calls: list[Any]) -> bool:
        waiting = [call for call in calls if not call.done()]
        if waiting:
            self._executor.spin_once(timeout_sec=0)
        return any(call.done() for call in waiting)

    def _outcome(self, order: Order, name: str, call: Any, turn: object) -> str | None:
        if call is not None and call.done():
            return None if call.result().success else str(call.result().message)
        if call is not None:
            self._clients[order, name].remove_pending_request(call)
        return "no answer" if self._latest[name] is turn else "replaced by a later order"
