"""From a law's wish, or an order, to a safe command: by the navigator, and through the filter."""

from collections.abc import Sequence

import numpy as np

from uav_coverage.fleet.lifecycle import STANDING, Phase
from uav_coverage.fleet.peers import BEACON_PERIOD, Peer
from uav_coverage.flight.airspace import Room
from uav_coverage.flight.navigator import Navigator
from uav_coverage.flight.traffic import Traffic, coasting_distance
from uav_coverage.geometry.types import Command, Floats, Pose, clamp
from uav_coverage.laws.interface import Law, Onboard

GIVE_UP_TIME = 40.0  # s without progress; several of the navigator's detours fit in it
NEAR_PAD_TIME = 10.0  # likewise, for a drone that is all but home
BEACONS_MISSED = 2.0  # for which the listening range allows
# Unfiltered speeds are unbounded, so a drone listens this many times as far as footprints touch.
BARE_LISTENING = 1.5


class BarePilot:
    """Flies the paper's law as it is printed: with no limit, no separation and no way home."""

    #: Why it cannot fly home, if it cannot.
    homeless: str | None = "with no safety filter it cannot fly home; use land"
    #: Why it is not doing what it should, if so.
    trouble: str | None = None

    def __init__(self, onboard: Onboard, law: Law) -> None:
        self._law = law

    def listening_range(self, touching: Floats) -> Floats:
        """Return from how far each drone matters, given from how far its footprint touches."""
        return touching * BARE_LISTENING

    def observe(self, pose: Pose) -> None:
        """Take in the drone's own pose."""

    def resume(self, pose: Pose) -> None:
        """The drone has been started."""

    def unfit_for_takeoff(self, pose: Pose, nearby: Sequence[Peer], now: float) -> str | None:
        """Return which limit a climb from here would break, if any."""
        return None

    def is_home(self, pose: Pose, now: float) -> bool:
        return False

    def fly(
        self, phase: Phase, pose: Pose, age: float, nearby: Sequence[Peer], now: float, vz: float
    ) -> Command:
        """Return the command at `pose`, which is `age` old. `vz` is a take-off's or a landing's."""
        wish = self._law.steer(pose, now) if phase is Phase.COVERING else None
        return wish if isinstance(wish, Command) else Command(vz=vz)

    def note(self, command: Command, now: float) -> None:
        """Take in the command that was sent."""


class Pilot(BarePilot):
    homeless = None

    def __init__(self, onboard: Onboard, law: Law) -> None:
        super().__init__(onboard, law)
        self._mission, self._heard = onboard.mission, onboard.heard
        self._safety, self._berths = onboard.safety, onboard.berths
        limits, drone = self._mission.limits, self._mission.drones[onboard.own]
        self._band, self._pad = drone.sensor.band, drone.pose
        # A drone further off than this cannot matter to the safety filter before it is next heard.
        self._earshot = max(2 * self._safety.lookahead, coasting_distance(limits)) + (
            2 * limits.speed * BEACONS_MISSED * BEACON_PERIOD
        )
        self._navigator = Navigator(limits, onboard.period, seed=onboard.own)
        self._room: Room | None = None
        self._last: tuple[Command, float] | None = None
        self._in_band = False
        self._steered: Phase | None = None  # the phase of the last tick, if it had a target

    def listening_range(self, touching: Floats) -> Floats:
        return np.maximum(touching, self._earshot)

    def observe(self, pose: Pose) -> None:
        self._safety.observe(pose)

    def resume(self, pose: Pose) -> None:
        self._room, self._steered = self._mission.airspace.room_at(pose.xy), None

    def unfit_for_takeoff(self, pose: Pose, nearby: Sequence[Peer], now: float) -> str | None:
        airspace, noise = self._mission.airspace, self._safety.noise
        if not airspace.allows(pose.xy) and abs(airspace.way_back(pose.xy)) > noise:
            return "it stands outside the fence or in a no-fly zone"
        for peer in nearby:
            distance = abs(peer.pose.xy - pose.xy)
            if not peer.silent(now) and distance + 2 * noise < self._mission.limits.separation:
                return f"{peer.name} is {distance:.1f} m away, less than the separation"
        return None

    def is_home(self, pose: Pose, now: float) -> bool:
        """Whether it is over its pad, or as near as it will get. Its battery may not wait."""
        off = abs(pose.xy - self._pad.xy)
        patience = NEAR_PAD_TIME if off < self._mission.limits.separation else GIVE_UP_TIME
        stalled = self._steered is Phase.HOMING and self._navigator.no_nearer(now) > patience
        return stalled or off < self._mission.limits.separation / 10 + self._safety.noise

    def fly(
        self, phase: Phase, pose: Pose, age: float, nearby: Sequence[Peer], now: float, vz: float
    ) -> Command:
        others = self._berths.traffic(nearby, now)
        doubt = self._berths.doubt(nearby, self._heard.snapshot(now), now)
        self.trouble, wanted = doubt and f"holding: {doubt}", Command(vz=vz)
        if phase is not self._steered or (doubt and phase is not Phase.HOMING):
            self._navigator.restart(now)
        self._steered = phase if phase in (Phase.COVERING, Phase.HOMING) else None
        if self._steered and not doubt:
            wanted = self._steer(phase, pose, others, now)
        self._in_band = phase is not Phase.LANDING and (self._in_band or pose.z >= self._band.min)
        command = self._safety.filter(wanted, pose, age, others, floor=self._in_band)
        if not self._in_band and pose.z < STANDING * self._band.min:
            return Command(vz=command.vz)  # sliding along the ground would tip it over
        return command

    def note(self, command: Command, now: float) -> None:
        if self._last:
            self._safety.commit(self._last[0], max(now - self._last[1], 0.0))
        self._last = command, now

    def _steer(self, phase: Phase, pose: Pose, others: Sequence[Traffic], now: float) -> Command:
        low, high = self._safety.altitudes
        if phase is Phase.COVERING:
            wish = self._law.steer(pose, now)
            if isinstance(wish, Command):
                return wish
            target = wish._replace(z=clamp(wish.z, low, high))
        elif pose.z < self._band.min:  # obstacles stand below the band, so climb to it first
            target = pose._replace(z=self._band.best)
        else:
            target = self._pad._replace(z=low, yaw=pose.yaw)
        room = self._room or self._mission.airspace.room_at(pose.xy)
        wanted = self._navigator.steer(now, pose, target, room, others, self._safety.distance_kept)
        if phase is Phase.COVERING and self._navigator.stalled(now) > GIVE_UP_TIME:
            self._law.give_up(pose, now)
            self._navigator.restart(now)
        elif self._navigator.stalled(now) > GIVE_UP_TIME / 4:
            self.trouble = "its way is blocked"
        return wanted
