"""From the poses of a fleet to the ages of the ground, for drones and observers alike."""

import cmath
import math

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.types import Pose
from uav_coverage.objective.ages import AgeMap

CURVE_POINTS = 24  # an ellipse drawn with this many is 0.9% too narrow at worst
LONGEST_GAP = 4.0  # s between two poses; after more, the way between them is not known
ROUNDING = 1e-9


def cell_size(mission: Mission, per_footprint: float, most_cells: int) -> float:
    """Return so fine a cell, or else the finest of which there are at most about `most_cells`."""
    region = mission.ground.region
    west, south, east, north = region.bounds
    sizes = (d.sensor.size(mission.look_height(i)) for i, d in enumerate(mission.drones))
    narrowest = min(*sizes, 4 * region.area / region.length)  # the latter is a strip's width, twice
    return max(narrowest / per_footprint, math.sqrt((east - west) * (north - south) / most_cells))


class Looks:
    def __init__(self, mission: Mission, ages: AgeMap) -> None:
        self._mission, self.map = mission, ages
        self._outlines = [
            s.footprint.outline(CURVE_POINTS) / s.band.min for s in mission.sensors.each
        ]
        self._last: dict[int, tuple[complex, float]] = {}

    def add(self, drone: int, pose: Pose, time: float, doubt: float = 0.0) -> None:
        """Take in a pose above the ground. It counts in the band up to `patrol.altitude`."""
        sensor, top = self._mission.drones[drone].sensor, self._mission.look_height(drone)
        if not sensor.band.min * (1 - ROUNDING) - doubt <= pose.z <= top * (1 + ROUNDING) + doubt:
            self._last.pop(drone, None)
            return
        was, then = self._last.get(drone, (pose.xy, time))
        self._last[drone] = pose.xy, time
        moved = pose.xy - was if time - then < LONGEST_GAP else 0j
        rays = self._outlines[drone] * cmath.rect(1.0, pose.yaw)
        self.map.sweep(self._mission.in_map(pose), rays, moved, time)
