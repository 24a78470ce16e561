"""A mission as the plain data that map.js draws."""

import math
from typing import Any

import numpy as np
from shapely.geometry.base import BaseGeometry

from uav_coverage.geometry.polygons import rings
from uav_coverage.geometry.types import Floats, Ints, Points, Pose
from uav_coverage.objective.quality import Qualities
from uav_coverage.objective.sight import footprint_on
from uav_coverage.report.map.rasters import Json, hill_shading, importance
from uav_coverage.report.palette import drawable, drone_colour
from uav_coverage.scenario.model import Scenario

CURVE_POINTS = 48


class Sheet:
    """Places are metres east and north of the region's middle: browsers draw in single floats."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario, self._mission = scenario, scenario.mission
        self._origin = scenario.mission.ground.origin
        self._digits = 3 - math.floor(math.log10(scenario.mission.footprint_size))
        self._qualities = Qualities([drone.sensor.band for drone in scenario.mission.drones])

    def site(self) -> Json:
        """Return all that never changes."""
        mission, fenced = self._mission, self._scenario.has_limits
        west, south, east, north = mission.ground.region.bounds
        corners = [complex(west, south), complex(east, north)]
        shown = np.array(self.places(np.array([*corners, *(d.pose.xy for d in mission.drones)])))
        return {
            "origin": [self._origin.real, self._origin.imag],
            "bounds": [*shown.min(axis=0).tolist(), *shown.max(axis=0).tolist()],
            "region": self._area(drawable(mission.ground.region)),
            "fence": self._area(drawable(mission.fence)) if fenced else [],
            "noFly": [self._area(drawable(zone)) for zone in mission.no_fly],
            "importance": importance(mission.ground),
            "terrain": hill_shading(mission),
            "drones": [self._drone(index) for index in range(len(mission.drones))],
        }

    def places(self, points: Points) -> Any:
        local = points - self._origin
        return np.stack([local.real, local.imag], axis=-1).round(self._digits).tolist()

    def drones(self, agents: Ints, poses: Floats) -> list[list[Any]]:
        """Return each one's east, north, height above the ground, yaw and quality.

        Over terrain its footprint follows, since that is no longer the camera's shape to scale.
        """
        mission, lowered = self._mission, self._mission.rows_above_ground(poses)
        metres = lowered[:, :3] - [self._origin.real, self._origin.imag, 0.0]
        quality, _ = self._qualities.at(agents, lowered[:, 2])
        columns = metres.round(self._digits), poses[:, 3].round(3), quality.round(5)
        rows: list[list[Any]] = np.column_stack(columns).tolist()
        if terrain := mission.terrain:
            for row, index, pose in zip(rows, agents.tolist(), poses.tolist(), strict=True):
                sensor = mission.drones[index].sensor
                aloft = row[2] > 0
                row.append(self.places(footprint_on(terrain, sensor, Pose(*pose))) if aloft else [])
        return rows

    def _area(self, area: BaseGeometry) -> list[Any]:
        return [self.places(ring) for ring in rings(area)]

    def _drone(self, index: int) -> Json:
        drone = self._mission.drones[index]
        from_a_metre = drone.sensor.footprint.outline(CURVE_POINTS) / drone.sensor.band.min
        return {
            "name": drone.name,
            "colour": "#" + bytes(round(255 * part) for part in drone_colour(index)).hex(),
            "pad": self.places(np.array(drone.pose.xy)) if drone.pose.z == 0 else None,
            "footprint": [[round(p.real, 4), round(p.imag, 4)] for p in from_a_metre.tolist()],
        }
