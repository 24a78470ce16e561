"""The ages of the ground on a patrol, from the poses that the server has heard."""

import numpy as np

from uav_coverage.fleet.looks import Looks, cell_size
from uav_coverage.fleet.mission import Mission
from uav_coverage.objective.ages import AgeMap
from uav_coverage.report.age_log import CELLS_PER_FOOTPRINT, OLDEST
from uav_coverage.report.map import rasters
from uav_coverage.web.news import News

MOST_CELLS = 60_000


class LiveAges:
    def __init__(self, mission: Mission) -> None:
        cell = cell_size(mission, CELLS_PER_FOOTPRINT, MOST_CELLS)
        self._map = AgeMap(mission.ground, cell, mission.terrain)
        self._mission, self._looks = mission, Looks(mission, self._map)

    def picture(self, news: News, now: float, began: float) -> rasters.Json:
        """Take in the poses. Ground that has not been seen yet ages from `began`."""
        for index, drone in enumerate(news.drones.values()):
            if drone.pose and drone.located(now):
                self._looks.add(index, self._mission.above_ground(drone.pose), drone.pose_at)
        grid = self._map
        ages = now - np.maximum(grid.seen, began)
        oldest = float(np.percentile(ages[grid.inside], OLDEST)) if grid.inside.any() else 0.0
        return rasters.ages(ages, oldest, grid.corner - self._mission.ground.origin, grid.cell)
