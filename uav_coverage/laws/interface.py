"""What an agent asks of its law, and what it gives the law to work with."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from uav_coverage.fleet.berths import Berths
from uav_coverage.fleet.hot_spots import HotSpots
from uav_coverage.fleet.mission import Mission
from uav_coverage.fleet.peers import Peer, PeerTable
from uav_coverage.flight.navigator import Waypoint
from uav_coverage.flight.safety_filter import SafetyFilter
from uav_coverage.geometry.types import Command, Pose
from uav_coverage.objective.local_gradient import Neighbourhood, Slope

#: Where a law wants to go: at this velocity, or by the shortest safe route to or through this pose.
Wish = Command | Pose | Waypoint


class LawError(ValueError):
    """A law that cannot be found or built. The text says why."""


class Fault(NamedTuple):
    cause: str  # in a line, and the same each time that it happens
    detail: str


@dataclass(frozen=True)
class Onboard:
    """All that one drone knows. Its agent keeps it up to date, and a law only reads it."""

    mission: Mission
    own: int  # the drone's place in the scenario
    period: float  # between two ticks
    heard: PeerTable
    hot_spots: HotSpots
    berths: Berths
    safety: SafetyFilter


class Law:
    """Only `steer` is required. In each tick come `look`, `learn`, `steer` and `think`.

    A law may plan from take-off on, but it steers only while the drone covers.
    """

    #: Whether it uses `tell` and `hear`.
    talks = False

    def __init__(self, onboard: Onboard) -> None:
        self._onboard = onboard

    @property
    def claimed(self) -> float:
        """When its goal last jumped. The agent announces a new one at once."""
        return -math.inf

    @property
    def finished(self) -> bool:
        """Whether its work is done, so that the drone may go home."""
        return False

    def begin(self, pose: Pose, now: float, from_hold: bool) -> None:
        """The drone has been started, for the first time or again."""

    def look(self, pose: Pose, nearby: Sequence[Peer], now: float) -> Neighbourhood | None:
        """Return what needs its gradient measured. A whole fleet's are measured in one batch."""
        return None

    def learn(self, slope: Slope, nearby: Sequence[Peer], now: float) -> None:
        """Take in the gradient that `look` asked for."""

    def steer(self, pose: Pose, now: float) -> Wish:
        raise NotImplementedError

    def think(self, now: float) -> None:
        """Do the slow work. The command has been sent by now."""

    def goal(self, pose: Pose, now: float) -> Pose | None:
        """Return the pose to announce to the others, if any."""
        return None

    def tell(self, now: float) -> bytes | None:
        """Return a note for the same law on the other drones, if one is due. It may be lost."""
        return None

    def hear(self, sender: int, data: bytes, now: float) -> None:
        """Take in a note, in any phase."""

    def idle_until(self, now: float) -> float:
        """Return until when it has nothing to do, if nobody moves. A simulation may skip ticks."""
        return now

    def disturb(self, now: float) -> None:
        """The hot spots have changed."""

    def give_up(self, pose: Pose, now: float) -> None:
        """The drone cannot get to the pose that `steer` asks for."""

    def refusal(self) -> str | None:
        """Return why it cannot fly yet, if it cannot."""
        return None

    def trouble(self, now: float) -> str | None:
        """Return, in a line, what is wrong with it now."""
        return None

    def take_faults(self) -> list[Fault]:
        """Return each fault once."""
        return []

    def close(self) -> None:
        """Let go of what it holds, as the agent ends."""
