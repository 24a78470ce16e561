"""The way to a target pose: round no-fly zones by a route, and round drones by the right."""

import cmath
import math
import random
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from uav_coverage.flight.airspace import Room
from uav_coverage.flight.limits import Limits
from uav_coverage.flight.traffic import Traffic
from uav_coverage.geometry.types import Command, Pose, wrap_angle

REPLAN_PERIOD = 0.5
# A first-order vehicle under proportional control overshoots by under 2% with a time constant of
# this many times its own.
LAGS_TO_SETTLE = 2.5
# A drone passes on the left only if that takes under this share of the turn to the right, or saves
# this angle. The bias breaks the symmetry of head-on and crossing encounters.
KEEP_RIGHT, WORTH_GOING_LEFT = 0.25, math.radians(60)
WIDEST_TURN = math.radians(150)  # hemmed in further than this, it leaves it to the safety filter
PATIENCE = 4.0  # s without progress before a drone tries another direction, and for how long


class Waypoint(NamedTuple):
    """A pose to fly through, without slowing down for it."""

    pose: Pose
    speed: float
    top: float = math.inf  # over falling ground, it slows down rather than rise above this


def turning_time(limits: Limits, period: float) -> float:
    """Return the time constant of the yaw at a waypoint. It may overshoot by a few percent."""
    return 1.25 * limits.response_time + 2 * period


class Navigator:
    def __init__(self, limits: Limits, period: float, seed: int) -> None:
        self._limits = limits
        self.time_constant = LAGS_TO_SETTLE * limits.response_time + 2 * period
        self._turning_time = turning_time(limits, period)
        self._random = random.Random(seed)
        self._corners: list[complex] = []
        self._planned = -math.inf
        self._anchor, self._anchored = 0j, -math.inf  # where and when it last made progress
        self._detour, self._detour_until = 1 + 0j, -math.inf
        self._best_remaining, self._progressed = math.inf, -math.inf
        self._improved = -math.inf
        self._target = 0j

    def stalled(self, now: float) -> float:
        """Return for how long the way left to the target has not shrunk."""
        return now - self._progressed

    def no_nearer(self, now: float) -> float:
        """Likewise, but with no excuse for a drone that is nearly there or waits its turn."""
        return now - self._improved

    def restart(self, now: float) -> None:
        """Forget the route, and any time spent standing still."""
        self._anchored = self._progressed = self._improved = now
        self._planned, self._best_remaining = -math.inf, math.inf

    def steer(
        self,
        now: float,
        pose: Pose,
        target: Pose,
        room: Room,
        traffic: Sequence[Traffic],
        kept: float,
        through: float | None = None,
    ) -> Command:
        """Return the wanted command, to stop at the target or to fly `through` it at that speed.

        `kept` is the distance that the safety filter keeps.
        """
        here, goal = pose.xy, target.xy
        if abs(goal - here) < room.clearance:
            self._corners = []
        elif now - self._planned >= REPLAN_PERIOD:
            self._corners, self._planned = room.route(here, goal)[:-1], now
        while self._corners and abs(self._corners[0] - here) < room.clearance / 2:
            del self._corners[0]
        stops = [here, *self._corners, goal]
        leg = stops[1] - here
        remaining = sum(abs(b - a) for a, b in pairwise(stops))
        self._track_progress(now, here, goal, remaining, traffic, kept)

        velocity = 0j
        if leg:
            onward = remaining if through is None else max(remaining, 4 * through)
            heading = _pass_traffic(here, leg / abs(leg), onward, traffic, kept)
            if now < self._detour_until:
                heading *= self._detour
            # Slow down for a corner too, or the lag would carry the vehicle wide of it.
            distance = min(remaining, abs(leg) + 2 * kept)
            braked = math.sqrt(self._limits.braking * distance)
            speed = min(distance / self.time_constant, braked, self._limits.speed)
            velocity = heading * (speed if through is None or self._corners else through)
        turning = self.time_constant if through is None else self._turning_time
        return Command(
            velocity.real,
            velocity.imag,
            (target.z - pose.z) / self.time_constant,
            wrap_angle(target.yaw - pose.yaw) / turning,
        )

    def _track_progress(
        self,
        now: float,
        here: complex,
        goal: complex,
        remaining: float,
        traffic: Sequence[Traffic],
        kept: float,
    ) -> None:
        step = min(kept / 2, self._limits.speed * PATIENCE / 8)
        waiting = any(abs(t.position - goal) < kept + t.berth for t in traffic)
        if abs(goal - self._target) > kept:
            self._target, self._best_remaining = goal, math.inf
        if remaining < self._best_remaining - step:
            self._best_remaining, self._progressed, self._improved = remaining, now, now
        elif remaining < kept or waiting:
            self._progressed = now
        if remaining < kept or waiting or abs(here - self._anchor) > step:
            self._anchor, self._anchored = here, now
        elif now - self._anchored > PATIENCE:
            self._detour = cmath.rect(1.0, self._random.uniform(0.25, 0.75) * math.tau)
            self._detour_until = now + PATIENCE * self._random.uniform(0.5, 1.5)
            self._anchored = now


def _pass_traffic(
    here: complex, heading: complex, remaining: float, traffic: Sequence[Traffic], kept: float
) -> complex:
    """Turn the heading until it clears the drones that stand between here and the target."""
    shadows = []  # the bearings, from the heading, that each drone blocks
    for other in traffic:
        offset, radius = (other.position - here) / heading, kept + other.berth
        distance = abs(offset)
        # One beyond the target is not in the way, and one far off will have moved by then.
        if 0 < distance < min(radius + 8 * kept, remaining + radius) and offset.real < remaining:
            half = math.asin(min((1.2 * radius + 0.1 * distance) / distance, 1.0))
            shadows.append((cmath.phase(offset) - half, cmath.phase(offset) + half))
    # Shadows that overlap leave no way between, so each side's turn goes past them all.
    left = right = 0.0
    for low, high in sorted(shadows):
        left = high if low < left < high else left
    for low, high in sorted(shadows, key=lambda shadow: -shadow[1]):
        right = -low if low < -right < high else right
    go_left = left < KEEP_RIGHT * right or left < right - WORTH_GOING_LEFT
    turn = left if go_left else -right
    return heading * cmath.rect(1.0, turn) if abs(turn) < WIDEST_TURN else heading
