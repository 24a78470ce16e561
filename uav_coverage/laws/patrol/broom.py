"""A footprint as a broom: its longest chord, held across the track, sweeps the widest lane."""

import cmath
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.types import Pose, clamp
from uav_coverage.objective.candidate_spots import candidate_spots

BELOW_THE_LIMIT = 0.01  # share of `patrol.altitude` kept for the vehicle's error in height
OVER_HILLS = 0.04  # and a further share over terrain, within which it may lag behind the ground
ROUND = 0.98  # a footprint whose narrowest width is this share of its widest is not worth turning


@dataclass(frozen=True)
class Broom:
    height: float  # at which it is flown
    top: float  # which it must stay under
    width: float
    middle: complex  # of the chord, from the drone, at yaw 0 and for each metre of height
    angle: float | None  # of the chord at yaw 0, unless any yaw will do

    def centre(self, pose: Pose) -> complex:
        return pose.xy + self.middle * cmath.rect(pose.z, pose.yaw)

    def yaw(self, heading: float, present: float) -> float:
        """Return the yaw nearest to the `present` one that lays the chord across `heading`."""
        if self.angle is None:
            return present
        return present + (heading - self.angle - present) % math.pi - math.pi / 2


def broom_of(mission: Mission, drone: int) -> Broom:
    sensor = mission.drones[drone].sensor
    top = max(mission.look_height(drone) * (1 - BELOW_THE_LIMIT), sensor.band.min)
    height = max(top * (1 - OVER_HILLS), sensor.band.min) if mission.terrain else top
    outline = sensor.footprint.outline(48) / sensor.band.min
    chords = outline[:, None] - outline
    first, last = np.unravel_index(np.abs(chords).round(9).argmax(), chords.shape)
    chord, middle = complex(chords[first, last]), complex(outline[first] + outline[last]) / 2
    turns = np.exp(1j * np.linspace(0, math.pi, 24))[:, None]
    is_round = np.ptp((outline * turns).real, axis=1).min() > ROUND * abs(chord)
    return Broom(
        height,
        top,
        abs(chord) * (height - _ridges(mission, abs(chord) * height / 2, height)),
        middle,
        None if is_round else cmath.phase(chord),
    )


@lru_cache(maxsize=16)
def _ridges(mission: Mission, reach: float, height: float) -> float:
    """Return by how much the ground between two lanes can stand above them, which narrows both."""
    if not mission.terrain:
        return 0.0
    points, ground = candidate_spots(mission.ground)[:1000, None], mission.terrain.height
    across = reach * np.exp(1j * np.arange(4) * math.pi / 4)
    rise = ground(points) - (ground(points + across) + ground(points - across)) / 2
    return clamp(float(np.percentile(rise, 95)), 0.0, height / 3)
