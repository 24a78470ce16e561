"""The baseline for a patrol: a central lawnmower that is better than any real one.

It takes the best of twelve lane directions and a short closed tour of the lanes, and spreads the
drones evenly round it at 97% of the speed limit. They turn at once and never give way.
"""

import math

import numpy as np
import shapely

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.polygons import polygons
from uav_coverage.laws.patrol.lanes import joined, length
from uav_coverage.laws.patrol.track import Track
from uav_coverage.report.age_log import AgeLog
from uav_coverage.sim.fleet import Frame

STEP = 0.5


def lanes(region, width: float, depth: float, angle: float) -> np.ndarray:
    """Each lane stops as soon as the footprint has reached the end of its strip."""
    turn = np.exp(1j * angle)
    level = shapely.affinity.rotate(region, -angle, (0, 0), use_radians=True)
    west, south, east, north = level.bounds
    count, ends = math.ceil((north - south) / width), []
    for k in range(count):
        low, high = south + (north - south) * np.array([k, k + 1]) / count
        for part in polygons(level & shapely.box(west, low, east, high)):
            first, _, last, _ = part.bounds
            short = min(depth, last - first) / 2
            ends.append(np.array([first + short, last - short])[:: (-1) ** k] + 0.5j * (low + high))
    return np.array(ends) * turn


def lawnmower(mission: Mission, duration: float) -> dict:
    """Return its ages, as in summary.json. All drones carry the first one's camera."""
    sensor, height, count = mission.drones[0].sensor, mission.look_height(0), len(mission.drones)
    outline = sensor.footprint.outline(24) * height / sensor.band.min
    # Of a trapezoid, only the widest row is needed to see a lane.
    width, depth = np.ptp(outline.imag), np.ptp(outline.real)
    forward = outline.real[np.abs(outline.imag) > 0.499 * width].mean()
    depth = 2 * min(outline.real.max() - forward, forward - outline.real.min())
    depth *= len(outline) == 4  # a round footprint must fly to the very end to see the corners
    region = mission.ground.region
    tours = [joined(lanes(region, width, depth, k * math.pi / 12)).ravel() for k in range(12)]
    tour, log = Track(min(tours, key=length), closed=True), AgeLog(mission)
    for time in np.arange(0, duration + STEP / 2, STEP):
        along = 0.97 * mission.limits.speed * time + tour.length * np.arange(count) / count
        way = tour.at(along + 1e-3) - tour.at(along)
        spots = tour.at(along) - forward * way / np.abs(way)
        poses = np.c_[spots.real, spots.imag, np.full(count, height), np.angle(way)]
        log.add(Frame(float(time), np.arange(count), poses))
    return log.finish().summary()
