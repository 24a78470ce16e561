"""A footprint as a broom: its longest chord, held across the track, sweeps the widest lane."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.types import Pose

BELOW_THE_LIMIT = 0.01  # share of `patrol.altitude` kept for the vehicle's error in height
ROUND = 0.98  # a footprint whose narrowest width is this share of its widest is not worth turning


@dataclass(frozen=True)
class Broom:
    height: float  # at which it is flown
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
    height = max(mission.look_height(drone) * (1 - BELOW_THE_LIMIT), sensor.band.min)
    outline = sensor.footprint.outline(48) / sensor.band.min
    chords = outline[:, None] - outline
    first, last = np.unravel_index(np.abs(chords).round(9).argmax(), chords.shape)
    chord, middle = complex(chords[first, last]), complex(outline[first] + outline[last]) / 2
    turns = np.exp(1j * np.linspace(0, math.pi, 24))[:, None]
    is_round = np.ptp((outline * turns).real, axis=1).min() > ROUND * abs(chord)
    return Broom(height, abs(chord) * height, middle, None if is_round else cmath.phase(chord))
