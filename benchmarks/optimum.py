"""The best H that a central optimiser finds, as the yardstick for the distributed law."""

import numpy as np

from uav_coverage.core.ascent import Ascent
from uav_coverage.core.gradient import measure
from uav_coverage.core.lookouts import lookouts
from uav_coverage.core.mission import Mission
from uav_coverage.core.types import as_points, as_rows


def best_known(mission: Mission, starts: int = 48, steps: int = 200) -> float:
    """Climb from random layouts, with no separation and no lag, and return the highest H."""
    random, count = np.random.default_rng(0), len(mission.drones)
    agents, scenes = np.tile(np.arange(count), starts), np.arange(starts).repeat(count)
    room = mission.airspace.room_at(mission.drones[0].pose.xy)
    poses = np.c_[
        as_rows(random.choice(lookouts(mission.ground), len(agents))),
        [mission.drones[agent].sensor.band.best for agent in agents],
        random.uniform(0, 2 * np.pi, len(agents)),
    ]
    ascent = Ascent(mission.sensors, agents)
    for share in np.geomspace(0.2, 0.001, steps):
        poses[:, :2] = as_rows(room.nearest(as_points(poses)))
        measured = measure(mission.ground, mission.sensors, agents, poses, scenes)
        poses = ascent.step(poses, measured.gradient, measured.value, share)
    return float(np.bincount(scenes, measured.value).max())
