"""Leaving the ground. Others fly over a drone that stands, so it must first warn them off."""

from collections.abc import Sequence

from uav_coverage.fleet.peers import ON_THE_GROUND, Peer, Signal
from uav_coverage.flight.traffic import coasting_distance
from uav_coverage.geometry.types import Pose
from uav_coverage.laws.interface import Onboard

WARNING_TIME = 3.0  # s for several beacons to go out; the time to stop is added to it
LONGEST_WAIT = 60.0  # s after which a start lapses, since nobody would expect it any more


class Departure:
    def __init__(self, onboard: Onboard) -> None:
        self._mission, self._safety = onboard.mission, onboard.safety
        limits = self._mission.limits
        self._warning = WARNING_TIME + limits.response_time + limits.speed / limits.braking
        self._range = limits.separation + coasting_distance(limits) + limits.speed * WARNING_TIME
        #: Whether the others have been told that it stands, and so may be passing over it.
        self.passable = False
        #: When it was given a start that it has not acted on yet.
        self.asked: float | None = None

    def overhead(self, peer: Peer) -> bool:
        """Whether it is high enough to be passing over others."""
        if not self.passable or peer.index < 0 or peer.role in (*ON_THE_GROUND, Signal.MANUAL):
            return False
        return peer.pose.z > self._mission.drones[peer.index].sensor.band.min - self._safety.noise

    def blocker(self, pose: Pose, nearby: Sequence[Peer], now: float) -> str | None:
        """Return a drone that is above it, or that may not have stopped by the time it is."""
        warned = self.asked is not None and now - self.asked > self._warning
        reach = self._mission.limits.separation + self._safety.noise if warned else self._range
        near = (p for p in nearby if self.overhead(p) and abs(p.pose.xy - pose.xy) < reach)
        return next((peer.name for peer in near if not peer.silent(now)), None)

    def lapsed(self, now: float) -> bool:
        return self.asked is not None and now - self.asked > LONGEST_WAIT
