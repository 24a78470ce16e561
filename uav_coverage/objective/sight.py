"""What a fleet truly sees of hilly ground. H is summed over a lattice, so this has no gradient.

A point at height g is in the footprint of a drone at height z if it would be on a plane at g, and
nothing hides it. It is seen with the quality f(z - g).
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from uav_coverage.geometry.types import Floats, Ints, Mask, Points, Pose
from uav_coverage.objective.footprint import Ellipse
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.quality import Qualities
from uav_coverage.objective.sensors import GROUND, Sensor
from uav_coverage.objective.terrain import Terrain

RIM_POINTS = 24
# The lattice is turned by this angle, so that its rows line up with no edge of a site or a camera.
TURN = complex(math.cos(0.4636), math.sin(0.4636))
_ROWS = 1 << 31  # more than any lattice has


class Sight(NamedTuple):
    """Every cell of the lattice that is seen, with the drone that sees it best."""

    cell: float
    centres: Points
    seer: Ints
    quality: Floats

    def objective(self, ground: Ground) -> float:
        return float(self.quality @ ground.density.at(self.centres)) * self.cell**2

    def covered_fraction(self, ground: Ground) -> float:
        return min(len(self.centres) * self.cell**2 / ground.area, 1.0)


def footprint_on(terrain: Terrain, sensor: Sensor, pose: Pose, points: int = RIM_POINTS) -> Points:
    """Return the rim of the picture on the ground. `pose` is in `map`."""
    rim = sensor.footprint.outline(points)
    if len(rim) < points:
        shares = np.arange(count := math.ceil(points / len(rim))) / count
        rim = (rim[:, None] + (np.roll(rim, -1) - rim)[:, None] * shares).ravel()
    return terrain.drape(
        pose, rim * complex(math.cos(pose.yaw), math.sin(pose.yaw)) / sensor.band.min
    )


def sight(
    ground: Ground, terrain: Terrain, sensors: Sequence[Sensor], poses: Sequence[Pose], cell: float
) -> Sight:
    qualities, step = Qualities([sensor.band for sensor in sensors]), cell * TURN
    found: list[tuple[Points, Ints, Floats]] = [
        (np.empty(0, dtype=complex), np.empty(0, dtype=int), np.empty(0))
    ]
    for drone, (sensor, pose) in enumerate(zip(sensors, poses, strict=True)):
        if pose.z - terrain.height_at(pose.xy) <= GROUND * sensor.band.min:
            continue
        rim = np.append(footprint_on(terrain, sensor, pose), pose.xy) / step
        spare = 2 + 0.05 * np.ptp(rim.real)  # the rim may bulge between its points
        columns = np.arange(math.floor(rim.real.min() - spare), rim.real.max() + spare)
        rows = np.arange(math.floor(rim.imag.min() - spare), rim.imag.max() + spare)
        places = (columns + 1j * rows[:, None]).ravel()
        heights = terrain.height(places * step)
        framed = in_frame(sensor, pose, places * step, pose.z - heights)
        places, heights = places[framed], heights[framed]
        clear = terrain.in_sight(pose, places * step, heights)
        seer = np.full(int(clear.sum()), drone)
        found.append((places[clear], seer, qualities.at(seer, pose.z - heights[clear])[0]))
    places, seer, quality = map(np.concatenate, zip(*found, strict=True))
    keys = places.real.astype(int) * _ROWS + places.imag.astype(int)
    order = np.lexsort((-quality, keys))
    best = order[np.diff(keys[order], prepend=-_ROWS * _ROWS) != 0]
    best = best[ground.holds(places[best] * step - ground.origin)]
    return Sight(cell, places[best] * step, seer[best], quality[best])


def in_frame(sensor: Sensor, pose: Pose, points: Points, drops: Floats) -> Mask:
    turn = complex(math.cos(pose.yaw), -math.sin(pose.yaw))
    base = np.asarray(
        (points - pose.xy) * turn * sensor.band.min / np.maximum(drops, 1e-9), complex
    )
    shape, inside = sensor.footprint, drops > 0
    if isinstance(shape, Ellipse):
        base -= shape.offset
        inside &= (base.real / shape.a) ** 2 + (base.imag / shape.b) ** 2 <= 1
        return inside
    for start, end in zip(shape.corners, (*shape.corners[1:], shape.corners[0]), strict=True):
        inside &= ((base - start) * (end - start).conjugate()).imag >= 0
    return inside
