"""What a fleet can expect on a site, before it is simulated."""

import math
from typing import NamedTuple

import numpy as np

from uav_coverage.fleet.mission import Mission
from uav_coverage.laws.field.central_optimum import central_optimum
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.sensors import Sensors

ENOUGH = 0.9
# Up to this many drones are laid out to get an answer. Beyond it the areas alone give one: to
# cover 90% takes footprints that add up to about this much of the site.
MOST_LAID_OUT = 48
FOOTPRINTS_FOR_ENOUGH = 1.05


class Forecast(NamedTuple):
    covered_fraction: float
    height: float  # of a typical drone
    drones_for_enough: int | None  # None if the fence or the no-fly zones rule it out


def forecast(mission: Mission) -> Forecast:
    """All drones are taken to carry the first one's camera."""
    sensor, ground = mission.drones[0].sensor, mission.ground
    room = mission.airspace.room_at(mission.drones[0].pose.xy)
    footprints = ground.area / sensor.size(sensor.band.best) ** 2

    def laid_out(count: int) -> tuple[float, float]:
        if count > MOST_LAID_OUT:
            fill = count / footprints  # the share follows this, and levels off as they crowd
            height = max(sensor.band.best / max(fill / 1.2, 1.0) ** 0.5, sensor.band.min)
            return fill / (1 + fill**8) ** (1 / 8), height
        sensors = Sensors(list(map(str, range(count))), [sensor] * count)
        poses = central_optimum(
            ground, sensors, room, starts=max(MOST_LAID_OUT // count // 2, 2), steps=100
        )
        share = measure(ground, sensors, np.arange(count), poses).covered_fraction(ground)
        return share, float(np.median(poses[:, 2]))

    needed: int | None = math.ceil(FOOTPRINTS_FOR_ENOUGH * footprints)
    if needed and needed <= MOST_LAID_OUT:
        tries = sorted(
            {math.ceil(footprints * more) for more in (0.9, 1, 1.1, 1.25, 1.5, 2, 3)}
            | {needed + 1, needed + 2}
        )
        needed = next((count for count in tries if laid_out(count)[0] >= ENOUGH), None)
    return Forecast(*laid_out(mission.aloft), needed)
