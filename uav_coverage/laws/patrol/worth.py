"""What it is worth to see each cell now."""

import math

import numpy as np

from uav_coverage.fleet.mission import Patrol
from uav_coverage.geometry.types import Floats
from uav_coverage.laws.patrol.picture import Chart

# The mean age is least when ground is visited in proportion to the root of phi. The dullest ground
# is still visited this share as often as the average.
LEAST_SHARE = 1 / 3
LONGEST_SWEEPS = 6.0  # no ground waits for more even sweeps than this, whatever `max_age` is
PLANNED_WAIT = 0.5  # of the longest wait allowed: what the dullest ground is meant to get
URGENT_FROM, URGENCY = 0.55, 600.0  # past this share of it, worth climbs steeply
UNLIKELY = 1e-4  # of the mean phi: what a search makes of ground where phi is 0


class Worth:
    def __init__(self, chart: Chart, patrol: Patrol) -> None:
        self._chart, self._patrol = chart, patrol
        self._root = np.sqrt(chart.phi)
        self._mean_root = float(self._root[chart.wanted].mean()) if chart.phi.any() else 1.0
        self._sweep = self._longest = self._typical = math.nan
        self._weight: Floats = chart.phi + UNLIKELY * self._mean_root**2 * chart.wanted

    def set_sweep(self, sweep: float) -> None:
        """`sweep` is how long the present fleet would take to see everything once."""
        if sweep == self._sweep or self._patrol.once:
            return
        self._sweep = sweep
        self._longest = min(self._patrol.max_age or math.inf, LONGEST_SWEEPS * sweep)
        share = min(max(LEAST_SHARE, sweep / (PLANNED_WAIT * self._longest)), 1.0)
        mean = self._mean_root
        for _ in range(4):  # raising the dullest ground raises the mean too
            root = np.maximum(self._root, share * mean) * self._chart.wanted
            mean = float(root.sum() / max(self._chart.wanted.sum(), 1))
        self._weight, self._typical = root * root, (mean * sweep) ** 2

    def at(self, cells: tuple[slice, slice], seen: Floats, now: float, began: float) -> Floats:
        """A search wants what is unseen. A patrol wants phi times the square of the age."""
        weight = self._weight[cells]
        if self._patrol.once:
            return weight * np.isinf(seen[cells])
        age = now - np.maximum(seen[cells], began - self._sweep / 2)
        late = np.maximum(age / self._longest - URGENT_FROM, 0.0)
        worth: Floats = weight * age * age + URGENCY * self._typical * late * late * (weight > 0)
        return worth
