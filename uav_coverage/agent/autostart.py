"""When a simulated drone starts by itself. A real one never does: it waits for the operator."""

import math

from uav_coverage.agent.agent import Agent
from uav_coverage.fleet.lifecycle import Order, Phase

SETTLING = 1.5  # s for the neighbours' pose topics to connect
# How long to wait for drones that do not appear: processes that start together start slowly.
PATIENCE, PATIENCE_PER_DRONE = 10.0, 1.5


class Autostart:
    """Starts the agent once the whole fleet is heard, or as soon as another drone has started."""

    def __init__(self, agent: Agent, fleet_size: int, earliest: float) -> None:
        """Before `earliest`, a neighbour or the recorder may not have been found yet."""
        self._agent, self._fleet_size, self._earliest = agent, fleet_size, earliest
        self._located = self._complete = math.inf
        self.armed = True

    def update(self, now: float) -> None:
        agent = self._agent
        self.armed &= agent.phase is Phase.WAITING and not agent.started
        if not self.armed or not agent.located(now):
            return
        self._located = min(self._located, now)
        others = [peer for peer in agent.heard.peers.values() if not math.isinf(peer.beaconed)]
        if len(others) + 1 >= self._fleet_size:
            self._complete = min(self._complete, now)
        due = min(
            self._complete + SETTLING,
            self._located + PATIENCE + PATIENCE_PER_DRONE * self._fleet_size,
        )
        if any(peer.covering(now) for peer in others):
            due = min(due, self._located + SETTLING * 0.8)
        if now >= max(due, self._earliest):
            agent.obey(Order.START, now)
