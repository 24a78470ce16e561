"""What a user's law is shown. This is public API: docs/laws.md describes it."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from shapely.geometry import MultiPolygon, Polygon

from uav_coverage.fleet.mission import Mission
from uav_coverage.flight.limits import Limits
from uav_coverage.geometry.polygons import Area
from uav_coverage.geometry.types import Floats, Pose, as_rows
from uav_coverage.objective.cell_polygons import cell_polygons
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.local_gradient import Neighbourhood, neighbourhood, slopes

CURVE_POINTS = 96  # of an elliptical footprint


class Neighbour(NamedTuple):
    """Another drone that is covering, as it was last heard."""

    name: str
    pose: Pose
    goal: Pose | None
    age: float  # of the pose, s


class Altitudes(NamedTuple):
    min: float
    max: float


class View:
    """What one drone knows at one tick. Nothing is computed until it is read."""

    def __init__(
        self,
        mission: Mission,
        own: int,
        ground: Ground,
        time: float,
        pose: Pose,
        neighbours: Callable[[], Sequence[Neighbour]],
    ) -> None:
        self._mission, self._own, self._ground = mission, own, ground
        self._sensor, self._neighbours = mission.drones[own].sensor, neighbours
        self.time, self.pose, self.name = time, pose, mission.names[own]
        self._announced: list[Pose | None] = []
        self._measured: Sequence[float] | None = None  # the gradient, if a batch has it already

    @cached_property
    def neighbours(self) -> tuple[Neighbour, ...]:
        """Nearest first."""
        return tuple(sorted(self._neighbours(), key=lambda n: abs(n.pose.xy - self.pose.xy)))

    @cached_property
    def gradient(self) -> tuple[float, float, float, float]:
        """dH/dx, dH/dy, dH/dz and dH/dyaw."""
        found = self._measured
        if found is None:
            found = slopes(self._ground, self._mission.planning_sensors, [self._touching])[0][0]
        dx, dy, dz, dyaw = found
        return dx, dy, dz, dyaw

    @property
    def band(self) -> Altitudes:
        return Altitudes(self._sensor.band.min, self._sensor.band.max)

    @property
    def best_altitude(self) -> float:
        return self._sensor.band.best

    @property
    def limits(self) -> Limits:
        return self._mission.limits

    @property
    def region(self) -> Area:
        return self._ground.region

    @cached_property
    def footprint(self) -> Polygon:
        return Polygon(as_rows(self._sensor.outline(self.pose, CURVE_POINTS)))

    @cached_property
    def cell(self) -> MultiPolygon:
        """The part of the region that this drone sees better than any neighbour."""
        agents, poses = self._touching
        sensors = [self._mission.drones[agent].sensor for agent in agents]
        places = [Pose(*poses[k : k + 4]) for k in range(0, len(poses), 4)]
        return cell_polygons(self.region, sensors, places, CURVE_POINTS).cells[0]

    def density(self, x: ArrayLike, y: ArrayLike) -> Floats | float:
        """Return phi, hot spots included, at a point or at arrays of them."""
        points = np.asarray(x, dtype=float) + 1j * np.asarray(y, dtype=float)
        values = self._ground.density.at(np.atleast_1d(points))
        return values if np.ndim(points) else float(values[0])

    def announce(self, goal: Sequence[float] | None) -> None:
        """Tell the neighbours of a goal (x, y, z, yaw), until another or None is announced."""
        pose = None if goal is None else [float(value) for value in goal]
        if pose is not None and (len(pose) != 4 or not math.isfinite(sum(pose))):
            raise ValueError(f"a goal is four finite numbers, x, y, z and yaw, not {goal!r}")
        self._announced = [None if pose is None else Pose(*pose)]

    @cached_property
    def _touching(self) -> Neighbourhood:
        others = [(self._mission.index[other.name], other.pose) for other in self._neighbours()]
        return neighbourhood(self._mission.planning_sensors, self._own, self.pose, others)
