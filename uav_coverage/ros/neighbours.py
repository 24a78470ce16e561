"""An agent's ears: the beacons of all, and the pose and status topics of those that are near."""

from collections.abc import Iterable
from dataclasses import dataclass

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import PoseStamped, TransformStamped

from uav_coverage import topics
from uav_coverage.core.agent import Agent
from uav_coverage.core.roster import Beacon
from uav_coverage.core.types import Pose
from uav_coverage.ros import messages
from uav_coverage.ros.messages import Status
from uav_coverage.ros.node import CoverageNode, Inbox
from uav_coverage.sim.link import Link
from uav_coverage.sim.settings import Simulation

LINGER = 5.0  # s that a subscription outlives its need, since making one is not free


@dataclass
class _Subscriptions:
    poses: Inbox[Pose]
    statuses: Inbox[Status]
    needed: float


class Neighbours:
    def __init__(self, node: CoverageNode, agent: Agent, impairments: Simulation) -> None:
        """`impairments` adds a simulated delay and loss to whatever the network does."""
        self._node, self._agent = node, agent
        self._beacons = Inbox(node, TransformStamped, topics.BEACON, messages.read_beacon)
        self._link: Link[tuple[str, Pose] | Beacon] = Link(impairments, agent.name)
        self._near: dict[str, _Subscriptions] = {}
        self._scenarios: dict[str, str] = {}

    def listen(self, now: float) -> None:
        """Pass all that has arrived to the agent's roster."""
        self._subscribe((peer.name for peer in self._agent.listening), now)
        link, roster = self._link, self._agent.roster
        for name, near in self._near.items():
            for pose, arrived in near.poses.take(now):
                link.send((name, pose), arrived)
        for beacon, arrived in self._beacons.take(now):
            if beacon.name != self._agent.name:
                link.send(beacon, arrived)
        for arrived, message in link.arrivals(now):
            if not link.gets_through():
                continue
            if isinstance(message, Beacon):
                roster.hear_beacon(message, arrived)
            else:
                roster.hear_pose(*message, arrived)

    def problems(self, now: float) -> list[str]:
        for name, near in self._near.items():
            for status, _ in near.statuses.take(now):
                self._scenarios[name] = status.scenario
        own = self._node.scenario.fingerprint
        return [
            f"{name} carries a different scenario ({theirs}, not {own})"
            for name, theirs in self._scenarios.items()
            if theirs != own
        ]

    def _subscribe(self, names: Iterable[str], now: float) -> None:
        for name in names:
            if name not in self._near:
                self._near[name] = _Subscriptions(
                    Inbox(self._node, PoseStamped, topics.POSE.of(name), messages.read_pose),
                    Inbox(
                        self._node, DiagnosticStatus, topics.STATUS.of(name), messages.read_status
                    ),
                    now,
                )
            self._near[name].needed = now
        for name in [name for name, near in self._near.items() if now - near.needed > LINGER]:
            near = self._near.pop(name)
            near.poses.close()
            near.statuses.close()
            self._scenarios.pop(name, None)
