"""From a law's wish, or an order, to a safe command: by the navigator, and through the filter."""

import math
from collections.abc import Sequence

import numpy as np

from uav_coverage.agent.homing import GIVE_UP_TIME, Homing
from uav_coverage.fleet.lifecycle import STANDING, Phase
from uav_coverage.fleet.peers import BEACON_PERIOD, Peer
from uav_coverage.flight.airspace import Room
from uav_coverage.flight.navigator import Navigator, Waypoint
from uav_coverage.flight.traffic import Traffic, coasting_distance
from uav_coverage.geometry.types import Command, Floats, Pose, clamp
from uav_coverage.laws.interface import Law, Onboard

BEACONS_MISSED = 2.0  # for which the listening range allows
WELL_ABOVE = 0.5  # of its lowest altitude: how far over its pad a drone climbs before it travels
# Unfiltered speeds are unbounded, so a drone listens this many times as far as footprints touch.
BARE_LISTENING = 1.5


class BarePilot:
    """Flies the paper's law as it is printed: with no limit, no separation and no way home."""

    #: Why it cannot fly home, if it cannot.
    homeless: str | None = "with no safety filter it cannot fly home; use land"
    #: Why it is not doing what it should, if so.
    trouble: str | None = None

    def __init__(self, onboard: Onboard, law: Law) -> None:
        self.law, self._band = law, onboard.mission.drones[onboard.own].sensor.band
        #: The height at which it last stood. A real pad may be off the plane.
        self.pad_z = 0.0

    @property
    def floor(self) -> float:
        """The height that ends a take-off."""
        band = self._band
        return clamp(self.pad_z + WELL_ABOVE * band.min, band.min, (band.min + 3 * band.max) / 4)

    @property
    def climb_to(self) -> float:
        """The height that a take-off aims at, which is always above `floor`."""
        return max(self._band.best, self.floor + (self._band.max - self.floor) / 10)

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
        wish = self.law.steer(pose, now) if phase is Phase.COVERING else None
        return wish if isinstance(wish, Command) else Command(vz=vz)

    def note(self, command: Command, now: float) -> None:
        """Take in the command that was sent."""


class Pilot(BarePilot):
    homeless = None

    def __init__(self, onboard: Onboard, law: Law) -> None:
        super().__init__(onboard, law)
        self._mission, self._heard = onboard.mission, onboard.heard
        self._safety, self._berths = onboard.safety, onboard.berths
        self._homing, limits = Homing(onboard), self._mission.limits
        # A drone further off than this cannot matter to the safety filter before it is next heard.
        self._earshot = max(2 * self._safety.lookahead, coasting_distance(limits)) + (
            2 * limits.speed * BEACONS_MISSED * BEACON_PERIOD
        )
        self._navigator = Navigator(limits, onboard.period, seed=onboard.own)
        self._room: Room | None = None
        self._last: tuple[Command, float] | None = None
        self._in_band, self._top = False, math.inf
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
        no_nearer = self._navigator.no_nearer(now) if self._steered is Phase.HOMING else 0.0
        return self._homing.arrived(pose, no_nearer, now)

    def fly(
        self, phase: Phase, pose: Pose, age: float, nearby: Sequence[Peer], now: float, vz: float
    ) -> Command:
        others, standing = self._berths.traffic(nearby, now), self._berths.standing(nearby)
        doubt = self._berths.doubt(nearby, self._heard.snapshot(now), now)
        self.trouble, wanted = doubt and f"holding: {doubt}", Command(vz=vz)
        if phase is not self._steered or (doubt and phase is not Phase.HOMING):
            self._navigator.restart(now)
        self._steered = phase if phase in (Phase.COVERING, Phase.HOMING) else None
        if phase is Phase.LANDING:
            self._in_band = self._in_band and not self._homing.clear_below(
                pose, standing, self._room_at(pose)
            )
            wanted = self._come_down(pose, 0.0 if self._in_band else vz)
        else:
            self._in_band, self._homing.spot = self._in_band or pose.z >= self.floor, None
        if not self._in_band:  # one that stands cannot move, so it needs no margin
            margin = self._safety.distance_kept - self._mission.limits.separation
            others += [Traffic(spot, 0.0, -margin, gives_way=False) for spot in standing]
        self._top = math.inf
        if self._steered and not doubt:
            wanted = self._steer(phase, pose, nearby, others, now)
        command = self._safety.filter(wanted, pose, age, others, self._in_band, self._top)
        if not self._in_band and pose.z - self.pad_z < STANDING * self._band.min:
            return Command(vz=command.vz)  # sliding along the ground would tip it over
        return command

    def note(self, command: Command, now: float) -> None:
        if self._last:
            self._safety.commit(self._last[0], max(now - self._last[1], 0.0))
        self._last = command, now

    def _room_at(self, pose: Pose) -> Room:
        self._room = self._room or self._mission.airspace.room_at(pose.xy)
        return self._room

    def _come_down(self, pose: Pose, vz: float) -> Command:
        spot = self._homing.spot
        velocity = 0j if spot is None else (spot - pose.xy) / self._navigator.time_constant
        return Command(velocity.real, velocity.imag, vz)

    def _steer(
        self,
        phase: Phase,
        pose: Pose,
        nearby: Sequence[Peer],
        others: Sequence[Traffic],
        now: float,
    ) -> Command:
        (low, high), through = self._safety.altitudes, None
        if phase is Phase.COVERING:
            wish = self.law.steer(pose, now)
            if isinstance(wish, Command):
                return wish
            target, through, self._top = (
                wish if isinstance(wish, Waypoint) else (wish, None, math.inf)
            )
            target = target._replace(z=clamp(target.z, low, high))
        elif not self._in_band or pose.z < self._band.min:  # obstacles stand below the band
            target = pose._replace(z=self.climb_to)
        else:
            spot = self._homing.target(pose, nearby, now)
            target = Pose(spot.real, spot.imag, low + self.floor - self._band.min, pose.yaw)
        room = self._room_at(pose)
        wanted = self._navigator.steer(
            now, pose, target, room, others, self._safety.distance_kept, through
        )
        if phase is Phase.COVERING and self._navigator.stalled(now) > GIVE_UP_TIME:
            self.law.give_up(pose, now)
            self._navigator.restart(now)
        elif self._navigator.stalled(now) > GIVE_UP_TIME / 4:
            self.trouble = "its way is blocked"
        return wanted
