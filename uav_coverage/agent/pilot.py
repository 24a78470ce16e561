"""`law: field`: the station says where to be, the navigator how, and the safety filter how fast."""

import math
from collections.abc import Sequence

from uav_coverage.fleet.berths import Berths
from uav_coverage.fleet.lifecycle import STANDING, Phase
from uav_coverage.fleet.mission import Mission
from uav_coverage.fleet.peers import BEACON_PERIOD, Peer, PeerTable, Signal
from uav_coverage.flight.navigator import Navigator
from uav_coverage.flight.safety_filter import SafetyFilter
from uav_coverage.flight.traffic import Traffic, coasting_distance
from uav_coverage.geometry.types import Command, Pose, clamp
from uav_coverage.laws.field.station import Station
from uav_coverage.objective.local_gradient import Slope

GIVE_UP_TIME = 40.0  # s without progress; several of the navigator's detours fit in it
NEAR_PAD_TIME = 10.0  # likewise, for a drone that is all but home
BEACONS_MISSED = 2.0  # for which the listening range allows


class FieldLaw:
    def __init__(self, mission: Mission, own: int, heard: PeerTable, period: float) -> None:
        self._mission, self._own, self._heard, self._period = mission, own, heard, period
        limits, self._band = mission.limits, mission.drones[own].sensor.band
        self.safety = SafetyFilter(limits, self._band, mission.airspace, period)
        self.berths = Berths(mission, own, period)
        self.station: Station | None = None
        #: Why it is not doing what it should, if so.
        self.trouble: str | None = None
        #: A drone further off than this cannot matter to the safety filter before it is next heard.
        self.earshot = max(2 * self.safety.lookahead, coasting_distance(limits)) + (
            2 * limits.speed * BEACONS_MISSED * BEACON_PERIOD
        )
        self._navigator = Navigator(limits, period, seed=own)
        self._pad = mission.drones[own].pose
        self._last: tuple[Command, float] | None = None
        self._claim_told = -math.inf
        self._in_band = False
        self._steered: Phase | None = None  # the phase of the last tick, if it had a target

    def resume(self, pose: Pose, now: float, from_hold: bool) -> None:
        """Begin to cover. After a hold it keeps its station; otherwise it starts from here."""
        if self.station and from_hold:
            self.station.disturb(now)
        else:
            self.station = Station(self._mission, self._own, self._heard, self._period, pose, now)
        self._steered = None

    def unfit_for_takeoff(self, pose: Pose, nearby: Sequence[Peer], now: float) -> str | None:
        """Return which limit a climb from here would break, if any."""
        airspace, noise = self._mission.airspace, self.safety.noise
        if not airspace.allows(pose.xy) and abs(airspace.way_back(pose.xy)) > noise:
            return "it stands outside the fence or in a no-fly zone"
        for peer in nearby:
            distance = abs(peer.pose.xy - pose.xy)
            if not peer.silent(now) and distance + 2 * noise < self._mission.limits.separation:
                return f"{peer.name} is {distance:.1f} m away, less than the separation"
        return None

    def goal(self, phase: Phase, pose: Pose, now: float) -> Pose | None:
        """Return the pose to claim. Once it rests at its station, its own pose says enough."""
        if not self.station:
            return None
        arrived = abs(self.station.pose.xy - pose.xy) < self.safety.distance_kept
        if arrived and self.station.settled(now):
            return None
        return pose if phase is Phase.HOLDING else self.station.pose

    def take_news(self) -> bool:
        """Return True once for each new claim."""
        if not self.station or self.station.claimed == self._claim_told:
            return False
        self._claim_told = self.station.claimed
        return True

    def is_home(self, pose: Pose, now: float) -> bool:
        """Whether it is over its pad, or as near as it will get. Its battery may not wait."""
        off = abs(pose.xy - self._pad.xy)
        patience = NEAR_PAD_TIME if off < self._mission.limits.separation else GIVE_UP_TIME
        stalled = self._steered is Phase.HOMING and self._navigator.no_nearer(now) > patience
        return stalled or off < self._mission.limits.separation / 10 + self.safety.noise

    def fly(
        self,
        phase: Phase,
        pose: Pose,
        age: float,
        slope: Slope | None,
        nearby: Sequence[Peer],
        now: float,
        vertical: float,
    ) -> Command:
        """Return a safe command. `vertical` is the climb rate for phases that have no target."""
        others = self.berths.traffic(nearby, now)
        if self.station and slope:
            # A silent drone that will be forgotten is worth waiting for, so it is not avoided here.
            lasting = math.isinf(self.berths.keep_clear)
            idle = [
                p for p in nearby if p.role is not Signal.COVERING or (lasting and p.silent(now))
            ]
            avoid = [(t.position, t.berth) for t in self.berths.traffic(idle, now)]
            self.station.climb(slope, now, self.safety.distance_kept, avoid)
        doubt = self.berths.doubt(nearby, self._heard.snapshot(now), now)
        self.trouble, wanted = doubt and f"holding: {doubt}", Command(vz=vertical)
        if phase is not self._steered or (doubt and phase is not Phase.HOMING):
            self._navigator.restart(now)
        self._steered = phase if phase in (Phase.COVERING, Phase.HOMING) else None
        if self._steered and not doubt:
            wanted = self._steer(phase, pose, others, now)
        self._in_band = phase is not Phase.LANDING and (self._in_band or pose.z >= self._band.min)
        command = self.safety.filter(wanted, pose, age, others, floor=self._in_band)
        if not self._in_band and pose.z < STANDING * self._band.min:
            return Command(vz=command.vz)  # sliding along the ground would tip it over
        return command

    def note(self, command: Command, now: float) -> None:
        """Tell the safety filter what the vehicle has been following."""
        if self._last:
            self.safety.commit(self._last[0], max(now - self._last[1], 0.0))
        self._last = command, now

    def _steer(self, phase: Phase, pose: Pose, others: Sequence[Traffic], now: float) -> Command:
        low, high = self.safety.altitudes
        room = self.station.room if self.station else self._mission.airspace.room_at(pose.xy)
        if phase is Phase.COVERING and self.station:
            target = self.station.pose._replace(z=clamp(self.station.pose.z, low, high))
        elif pose.z < self._band.min:  # obstacles stand below the band, so climb to it first
            target = pose._replace(z=self._band.best)
        else:
            target = self._pad._replace(z=low, yaw=pose.yaw)
        wanted = self._navigator.steer(now, pose, target, room, others, self.safety.distance_kept)
        if phase is Phase.COVERING and self.station and self._navigator.stalled(now) > GIVE_UP_TIME:
            self.station.give_up(pose, now)
            self._navigator.restart(now)
        elif self._navigator.stalled(now) > GIVE_UP_TIME / 4:
            self.trouble = "its way is blocked"
        return wanted
