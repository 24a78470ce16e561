"""Everything that an agent knows before it flies. It holds nothing of the simulation."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median
from typing import Literal

import numpy as np

from uav_coverage.flight.airspace import Airspace
from uav_coverage.flight.limits import Limits
from uav_coverage.geometry.polygons import Area
from uav_coverage.geometry.types import Floats, Pose, as_points, clamp
from uav_coverage.objective.footprint import disk
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.sensors import Sensor, Sensors
from uav_coverage.objective.terrain import Terrain


@dataclass(frozen=True)
class Drone:
    name: str
    pose: Pose  # where it starts, with z above the ground: its pad, if that is 0
    sensor: Sensor


@dataclass(frozen=True)
class Gains:
    """The alphas of Theorem 1."""

    xy: float = 1.0
    z: float = 1.0
    yaw: float = 5.0


@dataclass(frozen=True)
class Control:
    law: str = "field"
    rate: float = 10.0
    gains: Gains = field(default_factory=Gains)
    plan_with: Literal["footprint", "inscribed_disk"] = "footprint"
    #: Whether commands pass the safety filter. Only the paper's law may do without.
    filter: bool = field(default=True, repr=False)  # the fingerprint holds the repr
    #: Unless the law is built in: its class, its entry point's name, or FILE.py:Class.
    source: str | type | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Patrol:
    altitude: float | None = None  # the highest from which a look counts; else each drone's best
    max_age: float | None = None
    once: bool = False


@dataclass(frozen=True)
class Relief:
    aloft: int
    unattended: bool = False  # nobody changes the batteries by hand


@dataclass(frozen=True, eq=False)
class Mission:
    ground: Ground
    drones: tuple[Drone, ...]
    fence: Area
    no_fly: tuple[Area, ...] = ()
    control: Control = field(default_factory=Control)
    limits: Limits = field(default_factory=Limits)
    #: Without it, the ages of the ground are neither flown by nor reported.
    patrol: Patrol | None = None
    relief: Relief | None = None
    #: With it, every z that an agent or a law works with is a height above the ground below.
    terrain: Terrain | None = None

    @property
    def aloft(self) -> int:
        """How many drones work at once."""
        return self.relief.aloft if self.relief else len(self.drones)

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(drone.name for drone in self.drones)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: index for index, name in enumerate(self.names)}

    @cached_property
    def sensors(self) -> Sensors:
        """The true footprints, on which H is reported."""
        return Sensors(self.names, [drone.sensor for drone in self.drones])

    @cached_property
    def planning_sensors(self) -> Sensors:
        """The footprints that the law works with."""
        if self.control.plan_with == "footprint":
            return self.sensors
        disks = [Sensor(disk(s.footprint.inscribed_radius()), s.band) for s in self.sensors.each]
        return Sensors(self.names, disks)

    def above_ground(self, pose: Pose) -> Pose:
        """Return a pose of `map` with its z counted from the ground below it."""
        if not self.terrain:
            return pose
        x, y, z, yaw = pose
        return Pose(x, y, z - self.terrain.height_at(complex(x, y)), yaw)

    def in_map(self, pose: Pose) -> Pose:
        """The reverse of `above_ground`."""
        return pose._replace(z=pose.z + self.terrain.height_at(pose.xy)) if self.terrain else pose

    def rows_above_ground(self, poses: Floats) -> Floats:
        if not self.terrain:
            return poses
        lowered = poses.copy()
        lowered[:, 2] -= self.terrain.height(as_points(poses))
        return lowered

    @property
    def starts(self) -> Floats:
        """The starting poses in `map`, as rows."""
        return np.array([self.in_map(drone.pose) for drone in self.drones], dtype=float)

    def look_height(self, drone: int) -> float:
        """Return the highest from which a look of that drone counts on a patrol."""
        band = self.drones[drone].sensor.band
        return min((self.patrol and self.patrol.altitude) or band.best, band.max)

    def working_size(self, sensor: Sensor) -> float:
        """Return the side of a footprint at work: at its best altitude, or lower if crowded."""
        share = math.sqrt(self.ground.area / self.aloft)
        return clamp(share, sensor.size(sensor.band.min), sensor.size(sensor.band.best))

    @cached_property
    def footprint_size(self) -> float:
        """The typical working size, which is the mission's own length scale."""
        return median(map(self.working_size, self.sensors.each))

    @cached_property
    def airspace(self) -> Airspace:
        # Routes keep half a separation from walls, but never so much that coverage suffers.
        clearance = min(self.limits.separation / 2, self.footprint_size / 20)
        return Airspace(self.fence, self.no_fly, clearance)
