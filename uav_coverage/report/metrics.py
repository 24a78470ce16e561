"""How close a flight came to its limits, worked out as it goes, in bounded memory."""

import math
from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from uav_coverage.fleet.lifecycle import FLYING, Phase
from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.circle_pairs import touching_pairs
from uav_coverage.geometry.types import Floats, Ints, Points, as_points
from uav_coverage.sim.fleet import Frame

MOST_LISTED = 10_000
ROUNDING = 1e-9


@dataclass
class Violation:
    """One unbroken stretch of time past one limit."""

    limit: str
    agents: list[str]
    start: float
    end: float
    allowed: float
    worst: float


class Metrics:
    def __init__(self, mission: Mission, judged: bool, speed_window: float) -> None:
        """Rates are taken over `speed_window` seconds, or from step to step if that is 0."""
        self._mission, self._judged, self._window = mission, judged, speed_window
        count = len(mission.drones)
        self._z_min = np.array([drone.sensor.band.min for drone in mission.drones])
        self._z_max = np.array([drone.sensor.band.max for drone in mission.drones])
        self._in_band = np.zeros(count, dtype=bool)
        self._past: deque[tuple[float, Floats]] = deque()  # NaN where a drone was absent
        self._open: dict[tuple[str, tuple[int, ...]], Violation] = {}
        self._continued: dict[tuple[str, tuple[int, ...]], Violation] = {}
        self._time, self._state = 0.0, tuple[object, ...]()
        self.closest_approach = math.inf
        self.highest = dict.fromkeys(("speed", "climb", "descent", "yaw_rate"), 0.0)
        self.distances: Floats = np.zeros(count)
        self.violations: list[Violation] = []
        self.violation_count = 0

    def add(self, frame: Frame, phases: Sequence[Phase] = ()) -> None:
        """Take in a frame, and the phase of every drone of the mission if that is known.

        The band binds a drone from when it reaches it until it lands. No limit on rates binds one
        that its agent is not flying: a pilot has it, or it stands still while its estimate jumps.
        """
        state = frame.agents.tobytes(), frame.poses.tobytes(), tuple(phases)
        if state == self._state and not self._continued and not self._window:  # a fleet at rest
            self._time = frame.time
            self._past[-1] = frame.time, self._past[-1][1]
            return
        self._time, self._open, self._continued = frame.time, self._continued, {}
        self._state = state
        poses = np.full((len(self._in_band), 4), np.nan)
        poses[frame.agents] = frame.poses
        above = self._mission.rows_above_ground(frame.poses)[:, 2]
        z = np.full(len(poses), np.nan)
        z[frame.agents] = above
        for index, phase in enumerate(phases):
            if phase not in FLYING:
                poses[index] = np.nan
            if phase not in FLYING or phase is Phase.LANDING:
                z[index] = np.nan
        self._check_rates(poses)
        self._check_band(z)
        spots = as_points(frame.poses)
        self._check_separation(frame.agents, spots, above, phases)
        self._check_airspace(frame.agents, spots)

    def _check_rates(self, poses: Floats) -> None:
        past = self._past
        while len(past) > 1 and self._time - past[1][0] >= self._window:
            past.popleft()
        if past:
            flown = np.sqrt(((poses - past[-1][1])[:, :3] ** 2).sum(axis=1))
            self.distances += np.fmax(flown, 0.0)
        if past and self._time - past[0][0] >= max(self._window, ROUNDING):
            rate = (poses - past[0][1]) / (self._time - past[0][0])
            rates = np.fmax([abs(as_points(rate)), rate[:, 2], -rate[:, 2], abs(rate[:, 3])], 0.0)
            for limit, values, top in zip(self.highest, rates, rates.max(axis=1), strict=True):
                self.highest[limit] = max(self.highest[limit], float(top))
                allowed = getattr(self._mission.limits, limit)
                if top > allowed * (1 + ROUNDING):
                    for index in np.flatnonzero(values > allowed * (1 + ROUNDING)).tolist():
                        self._breach(limit, (index,), allowed, values[index])
        past.append((self._time, poses))

    def _check_band(self, z: Floats) -> None:
        inside = (z >= self._z_min * (1 - ROUNDING)) & (z <= self._z_max * (1 + ROUNDING))
        self._in_band = (self._in_band | inside) & (z == z)
        for index in (self._in_band & ~inside).nonzero()[0]:
            allowed = min(max(z[index], self._z_min[index]), self._z_max[index])
            self._breach("altitude", (index,), allowed, z[index])

    def _check_separation(
        self, agents: Ints, spots: Points, z: Floats, phases: Sequence[Phase]
    ) -> None:
        """A drone in the band may pass over one that stands on the ground."""
        if len(agents) < 2:
            return
        separation = self._mission.limits.separation
        reach = max(self.closest_approach, separation if self._judged else 0.0)
        reach = min(reach, float(np.abs(spots - spots[0]).max()) * 2 + separation)
        if self.closest_approach == math.inf and not phases:
            reach = max(float(np.abs(np.diff(spots)).min()) * (1 + ROUNDING), separation)
        first, second = touching_pairs(spots, np.full(len(spots), reach / 2), 0 * agents)
        if len(first) and phases:
            stands = np.array([phases[i] in (Phase.WAITING, Phase.LANDED) for i in agents])
            floor = self._z_min[agents]
            over = [
                stands[low] & (z[top] >= floor[top]) & (z[top] - z[low] > floor[top] / 3)
                for low, top in ((first, second), (second, first))
            ]
            first, second = first[~(over[0] | over[1])], second[~(over[0] | over[1])]
        if len(first):
            distance = np.abs(spots[first] - spots[second])
            self.closest_approach = min(self.closest_approach, float(distance.min()))
            for k in ((distance < separation * (1 - ROUNDING)) & (first < second)).nonzero()[0]:
                pair = tuple(sorted((agents[first[k]], agents[second[k]])))
                self._breach("separation", pair, separation, distance[k])

    def _check_airspace(self, agents: Ints, spots: Points) -> None:
        if not self._judged:
            return
        airspace = self._mission.airspace
        for k in (~shapely.intersects_xy(airspace.free, spots.real, spots.imag)).nonzero()[0]:
            fenced = shapely.intersects_xy(self._mission.fence, spots[k].real, spots[k].imag)
            depth = abs(airspace.way_back(spots[k])) if airspace.free else math.inf
            self._breach("no_fly" if fenced else "fence", (agents[k],), 0.0, min(depth, 1e9))

    def _breach(self, limit: str, agents: tuple[int, ...], allowed: float, value: float) -> None:
        if not self._judged:
            return
        violation = self._open.get((limit, agents))
        if violation is None:
            names = [self._mission.names[index] for index in agents]
            violation = Violation(limit, names, self._time, 0.0, float(allowed), float(value))
            self.violation_count += 1
            if len(self.violations) < MOST_LISTED:
                self.violations.append(violation)
        violation.end = self._time
        if abs(value - allowed) > abs(violation.worst - allowed):
            violation.worst = float(value)
        self._continued[limit, agents] = violation
