"""An agent's ears: the beacons of all, the poses of those that are near, and one status."""

from collections.abc import Iterable

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import PoseStamped, TransformStamped

from uav_coverage import topics
from uav_coverage.agent.agent import Agent
from uav_coverage.fleet.peers import BEACON_TIMEOUT, Beacon
from uav_coverage.geometry.types import Pose
from uav_coverage.ros import messages
from uav_coverage.ros.messages import Status
from uav_coverage.ros.node import CoverageNode, Inbox
from uav_coverage.sim.link import Link
from uav_coverage.sim.settings import Simulation

LINGER = 5.0  # s that a subscription outlives its need, since making one is not free


class Neighbours:
    def __init__(self, node: CoverageNode, agent: Agent, impairments: Simulation) -> None:
        """`impairments` adds a simulated delay and loss to whatever the network does."""
        self._node, self._agent = node, agent
        self._beacons = Inbox(node, TransformStamped, topics.BEACON, messages.read_beacon)
        self._link: Link[tuple[str, Pose] | Beacon] = Link(impairments, agent.name)
        self._poses: dict[str, Inbox[Pose]] = {}
        self._needed: dict[str, float] = {}

    def listen(self, now: float) -> None:
        """Pass all that has arrived to the agent's table of peers."""
        self._subscribe((peer.name for peer in self._agent.listening), now)
        link, heard = self._link, self._agent.heard
        for name, poses in self._poses.items():
            for pose, arrived in poses.take(now):
                link.send((name, pose), arrived)
        for beacon, arrived in self._beacons.take(now):
            if beacon.name != self._agent.name:
                link.send(beacon, arrived)
        for arrived, message in link.arrivals(now):
            if not link.gets_through():
                continue
            if isinstance(message, Beacon):
                heard.hear_beacon(message, arrived)
            else:
                heard.hear_pose(*message, arrived)

    def _subscribe(self, names: Iterable[str], now: float) -> None:
        for name in names:
            if name not in self._poses:
                topic = topics.POSE.of(name)
                self._poses[name] = Inbox(self._node, PoseStamped, topic, messages.read_pose)
            self._needed[name] = now
        for name in [name for name in self._poses if now - self._needed[name] > LINGER]:
            self._poses.pop(name).close()


class ScenarioCheck:
    """Compares scenarios with the next agent that is heard, in the scenario's order.

    The fleet thus forms a ring, in which any difference shows, at one subscription for each drone.
    Every subscription has to be announced to every process, which is what slows a large graph.
    """

    def __init__(self, node: CoverageNode, agent: Agent) -> None:
        self._node, self._agent = node, agent
        self._next, self._theirs = "", ""
        self._statuses: Inbox[Status] | None = None

    def problems(self, now: float) -> list[str]:
        peers, own = list(self._agent.heard.peers.values()), self._agent.index
        ring = peers[own + 1 :] + peers[:own]
        peer = min(ring, key=lambda peer: now - peer.beaconed > BEACON_TIMEOUT, default=None)
        if peer and peer.name != self._next:
            if self._statuses:
                self._statuses.close()
            self._next, self._theirs, topic = peer.name, "", topics.STATUS.of(peer.name)
            self._statuses = Inbox(self._node, DiagnosticStatus, topic, messages.read_status)
        for status, _ in self._statuses.take(now) if self._statuses else ():
            self._theirs = status.scenario
        ours = self._node.scenario.fingerprint
        if self._theirs in ("", ours):
            return []
        return [f"{self._next} carries a different scenario ({self._theirs}, not {ours})"]
