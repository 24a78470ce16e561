"""Kinematic vehicles: points whose velocity follows the command with a first-order lag."""

import math
from collections import deque
from collections.abc import Sequence

import numpy as np

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.types import Floats, as_points
from uav_coverage.sim.batteries import Batteries
from uav_coverage.sim.settings import Event, Simulation


class Vehicles:
    """One row for each drone: x, y, z and yaw, or their rates."""

    def __init__(self, mission: Mission, settings: Simulation, rows: Sequence[int] = ()) -> None:
        """`rows` picks some of the mission's drones."""
        rows = list(rows or range(len(mission.drones)))
        drones = [mission.drones[row] for row in rows]
        self._settings = settings
        self._row = {drone.name: row for row, drone in enumerate(drones)}
        self._starts = mission.starts[rows]
        self._terrain = mission.terrain
        self._velocities = np.zeros_like(self._starts)
        self._events = deque(event for event in settings.events if event.name in self._row)
        self._random = np.random.default_rng([settings.seed, *drones[0].name.encode()])
        self.poses: Floats = self._starts.copy()
        late = settings.late
        self.present = np.array([drone.name not in late for drone in drones])
        self.batteries: Batteries | None = None
        if settings.battery:
            shares = np.linspace(0, 1, max(len(mission.drones), 2))
            shares = np.random.default_rng(settings.seed).permutation(shares)[rows]
            self.batteries = Batteries(settings.battery, shares, mission.limits.battery_reserve)
            self.batteries.advance(np.array([drone.pose.z > 0 for drone in drones]), 0.0)

    def apply_events(self, time: float) -> list[Event]:
        """Fail and join the drones whose time has come. One that joins is at its starting pose."""
        due = []
        while self._events and self._events[0].time <= time + 1e-9:
            due.append(self._events.popleft())
            row = self._row[due[-1].name]
            self.present[row] = due[-1].kind == "join"
            self.poses[row], self._velocities[row] = self._starts[row], 0.0
        return due

    def advance(self, commands: Floats, dt: float) -> None:
        """Follow `commands` for `dt` seconds. This is exact for any step."""
        lag = self._settings.lag
        left = math.exp(-dt / lag) if lag > 0 else 0.0
        commands = commands * self.present[:, None]
        behind = self._velocities - commands
        self.poses = self.poses + commands * dt + behind * (lag * (1 - left))
        self._velocities = commands + behind * left
        ground = (
            self._terrain.height(as_points(self.poses))
            if self._terrain
            else np.zeros(len(self.poses))
        )
        grounded = self.poses[:, 2] < ground
        self.poses[grounded, 2], self._velocities[grounded, 2] = ground[grounded], 0.0
        if self._terrain:
            self._velocities[grounded] = 0.0  # or it would slide off its slope into the air
        if self.batteries:
            self.batteries.advance((self.poses[:, 2] > ground + 1e-9) & self.present, dt)

    def fastest(self) -> float:
        """Return the largest rate of any coordinate."""
        return float(np.abs(self._velocities).max())

    def reported(self) -> Floats:
        """Return the poses as the vehicles' estimators give them."""
        poses = self.poses.copy()
        if self._settings.position_noise:
            poses[:, :3] += self._random.normal(0, self._settings.position_noise, (len(poses), 3))
        return poses
