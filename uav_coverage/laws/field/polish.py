"""Over terrain: the last moves of a station, by trial and error on what it would truly see.

The gradient is the flat model's, which on a slope puts a drone too high and its footprint astray.
"""

import math
from collections.abc import Sequence

import numpy as np

from uav_coverage.geometry.types import Floats, Pose, clamp
from uav_coverage.laws.interface import Onboard
from uav_coverage.objective.quality import Qualities
from uav_coverage.objective.sight import TURN, in_frame
from uav_coverage.objective.terrain import Terrain

CELLS_PER_FOOTPRINT, REACHES = 18, 2.2  # the lattice, and how far beyond the flat footprint it goes
DRIFT = 0.15  # share of its radius that the station may move before the lattice is laid anew
FIRST_TRIAL, LAST_TRIAL = 0.2, 0.015  # the size of a trial move, as a share of the footprint
LEAST_GAIN = 1e-3  # of what the drone adds; less than this is the lattice's own noise
NEWS_PERIOD = 2.0  # s between two looks at where the others mean to be


class Polish:
    def __init__(self, onboard: Onboard, terrain: Terrain, station: Pose, seed: int) -> None:
        self._onboard, self._terrain, mission = onboard, terrain, onboard.mission
        self._sensor, self._random = mission.drones[onboard.own].sensor, np.random.default_rng(seed)
        self._qualities = Qualities([sensor.band for sensor in mission.sensors.each])
        self._lay_lattice(station)

    def _lay_lattice(self, station: Pose) -> None:
        self._centre, ground = station.xy, self._onboard.hot_spots.ground
        self._reach = REACHES * self._onboard.mission.sensors.reach[self._onboard.own] * station.z
        cell = self._sensor.size(station.z) / CELLS_PER_FOOTPRINT
        steps = np.arange(-self._reach, self._reach, cell)
        offsets = (steps + 1j * steps[:, None]).ravel()
        points = station.xy + TURN * offsets[np.abs(offsets) < self._reach]
        self._points = points[ground.holds(points - ground.origin)]
        self._heights, self._phi = (
            self._terrain.height(self._points),
            ground.density.at(self._points),
        )
        self._others, self._heard, self._added = 0 * self._phi, -math.inf, 0.0

    def trial(self, station: Pose, progress: float) -> Pose:
        """Return a pose near the station. Trials shrink as `progress` goes from 0 to 1."""
        share = FIRST_TRIAL * (LAST_TRIAL / FIRST_TRIAL) ** progress
        x, y, z, yaw = (
            share * self._random.normal(size=4) * (self._random.random(4) < 0.6)
        ).tolist()
        size, (low, high) = self._sensor.size(station.z), self._onboard.safety.altitudes
        height = clamp(station.z * (1 + z), low, high)
        return Pose(station.x + size * x, station.y + size * y, height, station.yaw + 3 * yaw)

    def is_better(
        self, trial: Pose, station: Pose, others: Sequence[tuple[int, Pose]], now: float
    ) -> bool:
        if abs(station.xy - self._centre) > DRIFT * self._reach:
            self._lay_lattice(station)
        if now - self._heard > NEWS_PERIOD:
            self._heard, self._others = now, 0 * self._phi
            for drone, pose in others:
                self._others = np.maximum(self._others, self._quality(drone, pose))
            self._added = self._adds(station)
        added = self._adds(trial)
        better = added > self._added * (1 + LEAST_GAIN)
        self._added = added if better else self._added
        return better

    def _adds(self, pose: Pose) -> float:
        return float(
            np.maximum(self._quality(self._onboard.own, pose) - self._others, 0) @ self._phi
        )

    def _quality(self, drone: int, pose: Pose) -> Floats:
        mission = self._onboard.mission
        eye, found = mission.in_map(pose), 0 * self._phi
        seen = in_frame(
            mission.drones[drone].sensor, eye, self._points, eye.z - self._heights
        ).nonzero()[0]
        seen = seen[self._terrain.in_sight(eye, self._points[seen], self._heights[seen])]
        found[seen] = self._qualities.at(np.full(len(seen), drone), eye.z - self._heights[seen])[0]
        return found
