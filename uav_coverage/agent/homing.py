"""The way down: to the drone's own pad, in turn with the others, and never onto one of them."""

import math
from collections.abc import Sequence

from uav_coverage.fleet.peers import Peer, Signal
from uav_coverage.flight.airspace import Room
from uav_coverage.flight.landing_spot import nearest_free_spot
from uav_coverage.geometry.types import Pose
from uav_coverage.laws.interface import Onboard

AT_THE_PAD = 0.1  # of the separation
GIVE_UP_TIME = 40.0  # s without progress; several of the navigator's detours fit in it
NEAR_PAD_TIME = 10.0  # likewise, for a drone that is all but home
LONGEST_QUEUE = 300.0  # s; its battery may not wait for ever, whatever the others do
# In multiples of the distance that the filter keeps: how far a drone stays from the pad of one that
# goes first, and from how far off that one has a claim to it.
STAND_OFF, CLAIM_RANGE = 1.5, 6.0


class Homing:
    def __init__(self, onboard: Onboard) -> None:
        self._mission, self._safety, self._own = onboard.mission, onboard.safety, onboard.own
        self._pad = self._mission.drones[onboard.own].pose.xy
        self._separation, self._berths = self._mission.limits.separation, onboard.berths
        self._queued = -math.inf  # when it last had to wait for another
        #: Where it is coming down, unless that is simply where it is.
        self.spot: complex | None = None

    def target(self, pose: Pose, nearby: Sequence[Peer], now: float) -> complex:
        """Return its pad, or a place to wait while a drone that is nearer to its own goes first."""
        kept, own_way = self._safety.distance_kept, abs(pose.xy - self._pad)
        target = self._pad
        for peer in nearby:
            if self._berths.lapsing(peer, now):  # it may lie over the pad, or across the way
                self._queued = now
            if peer.role is not Signal.IDLE or peer.index < 0 or peer.silent(now):
                continue
            self._queued = now
            pad = self._mission.drones[peer.index].pose.xy
            way = abs(peer.pose.xy - pad)
            if (way, peer.index) > (own_way, self._own) or way > CLAIM_RANGE * kept:
                continue
            off = pose.xy - pad
            if way > AT_THE_PAD * kept * 2 and 0 < abs(off) < STAND_OFF * kept:
                target = pose.xy + off / abs(off) * (1.2 * STAND_OFF * kept - abs(off))
        return target

    def arrived(self, pose: Pose, no_nearer: float, now: float) -> bool:
        """Whether it is over its pad, or as near as it will get after `no_nearer` seconds."""
        off = abs(pose.xy - self._pad)
        if off < AT_THE_PAD * self._separation + self._safety.noise:
            self.spot = self._pad
            return True
        patience = NEAR_PAD_TIME if off < self._separation else GIVE_UP_TIME
        return min(no_nearer, now - self._queued) > patience or no_nearer > LONGEST_QUEUE

    def clear_below(self, pose: Pose, standing: Sequence[complex], room: Room) -> bool:
        """Return whether it may leave the band here, and if not, move `spot` to where it may."""
        if all(abs(other - pose.xy) >= self._separation for other in standing):
            return True
        margin = self._safety.noise
        if self.spot is None or any(
            abs(s - self.spot) < self._separation - margin for s in standing
        ):
            self.spot = nearest_free_spot(pose.xy, standing, self._safety.distance_kept, room)
        return abs(self.spot - pose.xy) < AT_THE_PAD * self._separation / 2
