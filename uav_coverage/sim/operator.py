"""The simulated operator, who gives the orders that a scenario lists."""

from collections import deque
from collections.abc import Collection, Iterator

from uav_coverage.agent.agent import Agent
from uav_coverage.sim.settings import Simulation


class Operator:
    def __init__(self, settings: Simulation) -> None:
        self._orders = deque(settings.orders)

    def give_orders(self, agents: Collection[Agent], elapsed: float, now: float) -> Iterator[str]:
        """Give those that are due `elapsed` seconds into the flight, and yield each refusal."""
        while self._orders and self._orders[0].time <= elapsed + 1e-9:
            due = self._orders.popleft()
            for agent in agents:
                if due.name in (None, agent.name):
                    accepted, reason = agent.obey(due.order, now)
                    if not accepted:
                        yield f"{agent.name} refused {due.order.value} at {due.time:g} s: {reason}"
