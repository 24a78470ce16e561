"""The ages of the ground through a flight, from the true poses, in bounded memory."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from uav_coverage.fleet.looks import Looks, cell_size
from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.types import Floats, Pose
from uav_coverage.objective.ages import AgeMap
from uav_coverage.report.map.age_film import AgeFilm
from uav_coverage.report.thinning import Thinned
from uav_coverage.sim.fleet import Frame

CELLS_PER_FOOTPRINT, MOST_CELLS = 12.0, 250_000
LOOK_PERIOD = 0.49  # s; between two looks the footprint is swept along a straight line
CELLS_PER_SECOND = 20_000  # of the flight that are summed up, which sets how often that is done
OLDEST = 99.5  # percentile of the area; the rest may be slivers
ALL_BUT = 0.99
MOST_READINGS = 4000


class Reading(NamedTuple):
    time: float
    mean: float  # age, weighted by phi
    oldest: float
    seen: float  # share of the area, at least once
    found: float  # share of phi, likewise
    flown: float  # m, by the whole fleet


@dataclass(frozen=True, eq=False)
class Ages:
    """One entry for each `time`, and the map at the end."""

    time: Floats
    mean: Floats
    oldest: Floats
    seen: Floats
    found: Floats
    flown: Floats
    map: AgeMap
    film: AgeFilm  # for the replay

    def summary(self) -> dict[str, Any]:
        late, enough = self.time >= self.time[-1] / 2, self.time[self.seen >= ALL_BUT]
        return {
            "mean_age": float(self.mean[late].mean()),
            "longest_age": float(self.oldest[late].max()),
            "seen_fraction": float(self.seen[-1]),
            "found_fraction": float(self.found[-1]),
            "time_to_see_99": float(enough[0]) if len(enough) else None,
        }


class AgeLog:
    def __init__(self, mission: Mission) -> None:
        self._mission = mission
        self.map = AgeMap(
            mission.ground, cell_size(mission, CELLS_PER_FOOTPRINT, MOST_CELLS), mission.terrain
        )
        self._looks, inside = Looks(mission, self.map), self.map.inside
        phi = mission.ground.density.at(self.map.centres()[inside])
        self._share = phi / (phi.sum() or 1.0)
        self._period = max(len(phi) / CELLS_PER_SECOND, 2 * LOOK_PERIOD)
        self._readings: Thinned[Reading] = Thinned(MOST_READINGS)
        self._film = AgeFilm(self.map)
        self._looked = self._read = -math.inf
        self._now = self._flown = 0.0

    def add(self, frame: Frame, flown: float = 0.0) -> None:
        self._now, self._flown = frame.time, flown
        if frame.time - self._looked >= LOOK_PERIOD:
            self._looked = frame.time
            for index, pose in zip(frame.agents.tolist(), frame.poses.tolist(), strict=True):
                self._looks.add(index, self._mission.above_ground(Pose(*pose)), frame.time)
            if frame.time - self._read >= self._period:
                self._take_reading()

    def finish(self) -> Ages:
        if self._now > self._read:
            self._take_reading()
        time, mean, oldest, seen, found, flown = np.array(self._readings.items()).T
        return Ages(time, mean, oldest, seen, found, flown, self.map, self._film)

    def _take_reading(self) -> None:
        self._read, last = self._now, self.map.seen[self.map.inside]
        self._film.take_still(self._now)
        figures: list[Any] = [0.0] * 4
        if len(last):  # else the region is thinner than a cell
            seen, ages = np.isfinite(last), self._now - np.maximum(last, 0.0)
            rank = math.ceil(OLDEST / 100 * len(ages)) - 1
            figures = [ages @ self._share, np.partition(ages, rank)[rank]]
            figures += [seen.mean(), seen @ self._share]
        self._readings.add(Reading._make([self._now, *figures, self._flown]))
