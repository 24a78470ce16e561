"""The field law, as its agent sees it: fly to the station, wherever that has got to."""

import math
from collections.abc import Sequence

from uav_coverage.fleet.peers import Peer, Signal
from uav_coverage.geometry.types import Command, Pose
from uav_coverage.laws.field.station import Station
from uav_coverage.laws.interface import Law, Wish
from uav_coverage.objective.local_gradient import Neighbourhood, Slope


class FieldLaw(Law):
    _station: Station | None = None

    @property
    def claimed(self) -> float:
        return self._station.claimed if self._station else -math.inf

    def begin(self, pose: Pose, now: float, from_hold: bool) -> None:
        """After a hold it keeps its station; otherwise it starts from here."""
        if self._station and from_hold:
            self._station.disturb(now)
        else:
            self._station = Station(self._onboard, pose, now)

    def look(self, pose: Pose, nearby: Sequence[Peer], now: float) -> Neighbourhood | None:
        return self._station.look(pose, now) if self._station else None

    def learn(self, slope: Slope, nearby: Sequence[Peer], now: float) -> None:
        if not self._station:
            return
        # A silent drone that will be forgotten is worth waiting for, so it is not avoided here.
        berths = self._onboard.berths
        lasting = math.isinf(berths.keep_clear)
        idle = [p for p in nearby if p.role is not Signal.COVERING or (lasting and p.silent(now))]
        avoid = [(other.position, other.berth) for other in berths.traffic(idle, now)]
        self._station.climb(slope, now, self._onboard.safety.distance_kept, avoid)

    def steer(self, pose: Pose, now: float) -> Wish:
        return self._station.pose if self._station else Command()

    def think(self, now: float) -> None:
        if self._station:
            self._station.search(now)
            self._station.polish(now)

    def goal(self, pose: Pose, now: float) -> Pose | None:
        """Once it rests at its station, its own pose says enough."""
        if not self._station:
            return None
        arrived = self._station.reached_from(pose.xy)
        return None if arrived and self._station.settled(now) else self._station.pose

    def idle_until(self, now: float) -> float:
        return self._station.idle_until(now) if self._station else now

    def disturb(self, now: float) -> None:
        if self._station:
            self._station.disturb(now)

    def give_up(self, pose: Pose, now: float) -> None:
        if self._station:
            self._station.give_up(pose, now)
