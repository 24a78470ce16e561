"""A good layout for a whole fleet, found centrally. It serves estimates; no drone uses it."""

import numpy as np

from uav_coverage.flight.airspace import Room
from uav_coverage.geometry.types import Floats, as_points, as_rows
from uav_coverage.objective.ascent import Ascent
from uav_coverage.objective.candidate_spots import candidate_spots
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.sensors import Sensors


def central_optimum(
    ground: Ground, sensors: Sensors, room: Room, starts: int, steps: int
) -> Floats:
    """Climb from random layouts, with no separation and no lag, and return the best one's poses."""
    random, count = np.random.default_rng(0), len(sensors.each)
    agents, scenes = np.tile(np.arange(count), starts), np.arange(starts).repeat(count)
    poses: Floats = np.c_[
        as_rows(random.choice(candidate_spots(ground), len(agents))),
        [sensors.each[agent].band.best for agent in agents],
        random.uniform(0, 2 * np.pi, len(agents)),
    ]
    ascent = Ascent(sensors, agents)
    for share in np.geomspace(0.2, 0.001, steps):
        measured = measure(ground, sensors, agents, poses, scenes)
        poses = ascent.step(poses, measured.gradient, measured.value, share)
        poses[:, :2] = as_rows(room.nearest(as_points(poses)))
    first = count * int(np.bincount(scenes, measured.value).argmax())
    return poses[first : first + count]
