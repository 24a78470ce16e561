"""When a drone looks for a better station, spread over its ticks, and which move it then takes."""

import math
from collections.abc import Generator

import numpy as np

from uav_coverage.fleet.peers import Claim
from uav_coverage.flight.airspace import Room
from uav_coverage.geometry.types import Pose
from uav_coverage.laws.field import relocation
from uav_coverage.laws.field.relocation import Move, Situation
from uav_coverage.laws.interface import Onboard

# After the fleet or the density changes, a drone weighs moves for this long. Later it moves only
# if it adds less than REDUNDANT times what it could, so no small gain disturbs a settled fleet.
# A busy computer skips ticks of thinking, and those do not count: its layout would be poorer.
OPEN_SEASON = 45.0
REDUNDANT = 0.3
PAUSE, LATE_PAUSE, QUIET_PAUSE = 3.0, 20.0, 120.0
STEPS_PER_SECOND = 20.0
LEAST_GAIN = 0.02  # that a move must bring, as a share of a drone's worth


class Search:
    def __init__(self, onboard: Onboard, room: Room, size: float, now: float) -> None:
        self._onboard, self._room, self._size = onboard, room, size
        self._random = np.random.default_rng(int(onboard.mission.sensors.rank[onboard.own]))
        self._running: Generator[None, None, Move | None] | None = None
        self._steps_due, self._advanced = 0.0, now
        #: Stations that the vehicle could not get to.
        self.unreachable: list[complex] = []
        self.open_season(now)

    def open_season(self, now: float) -> None:
        """Seek small gains again: the fleet or the density has changed."""
        #: When that last happened.
        self.season, self._length = now, OPEN_SEASON
        self._pause, self._next = PAUSE, now + self._random.uniform(0, PAUSE)
        self._running = None
        self.unreachable.clear()

    def close_season(self, now: float) -> None:
        self.season, self._next = -math.inf, now + LATE_PAUSE

    def hear_move(self, near: bool, now: float) -> None:
        """Another drone has moved, which may have left a gap."""
        self._next = min(self._next, now + 1.5 * LATE_PAUSE)
        if near:
            self._pause = PAUSE

    def drop(self) -> None:
        """The station has jumped, so a search under way is stale."""
        self._running = None

    def try_again(self, now: float) -> None:
        self._next = now

    def idle_until(self, now: float) -> float:
        return now if self._running else self._next

    def advance(self, station: Pose, vehicle: complex, quiet: float, now: float) -> Pose | None:
        """Take a few steps, and return a better station if the search ends in one.

        Once the station stands still, `quiet` is the time since the last news near it; else 0.
        """
        period = self._onboard.period
        if now - self._advanced > 1.5 * period and not self._closed(now):
            self._length += period
        self._advanced = now
        if self._running:
            self._steps_due += period * STEPS_PER_SECOND  # never more after a late tick
        elif now < self._next:
            return None
        else:
            self._running, self._steps_due = self._find_move(station, vehicle, now), 1.0
        try:
            while self._steps_due >= 1.0:
                self._steps_due -= 1.0
                next(self._running)
        except StopIteration as finished:
            move: Move | None = finished.value
            pause = LATE_PAUSE if self._closed(now) else self._pause
            pause = min(quiet, QUIET_PAUSE) if quiet else pause
            self._running, self._next = None, now + pause * self._random.uniform(0.5, 1.5)
            self._pause = min(2 * self._pause, LATE_PAUSE)  # until there is news
            return move.pose if move else None
        return None

    def _closed(self, now: float) -> bool:
        return now - self.season > self._length

    def _find_move(
        self, start: Pose, vehicle: complex, began: float
    ) -> Generator[None, None, Move | None]:
        mission, own, heard = self._onboard.mission, self._onboard.own, self._onboard.heard
        snapshot = heard.snapshot(began)
        others = np.flatnonzero(snapshot.covering)
        others = others[others != own]
        situation = Situation(
            ground=self._onboard.hot_spots.ground,
            sensors=mission.planning_sensors,
            room=self._room,
            own=own,
            size=self._size,
            station=start,
            vehicle=vehicle,
            speed=mission.limits.speed,
            others=others,
            stations=snapshot.stations[others],
        )
        late = self._closed(began)
        if late and relocation.least_share(situation) >= REDUNDANT:
            return None
        found = relocation.scout(situation, self._random, self.unreachable)
        redundant = bool(len(found.gains)) and found.added < REDUNDANT * found.gains[0]
        if late and not redundant:
            return None
        # A claim made meanwhile spoils a move to the same spot, and any move that counted on the
        # claimant to fill in here.
        moves: list[Move] = []
        claims: list[Claim] = []
        calm = self._pause > PAUSE  # nothing near has moved since its last search
        effort = relocation.THOROUGH if calm else relocation.QUICK
        for weighed in relocation.weigh(situation, found.poses, effort):
            moves += weighed
            yield
            claims = [c for c in heard.claims_since(snapshot.claims_heard, own) if not c.traded]
            if not redundant and any(abs(c.left.xy - start.xy) < 1.5 * self._size for c in claims):
                return None
        taken = [*(claim.goal for claim in claims), *self.unreachable]
        free = [m for m in moves if all(abs(spot - m.pose.xy) > self._size for spot in taken)]
        return max((m for m in free if m.gain > LEAST_GAIN), key=lambda m: m.gain, default=None)
