"""The ages of the ground at any moment of a flight, from a bounded number of stills."""

import bisect
import math

import numpy as np

from uav_coverage.geometry.types import Floats
from uav_coverage.objective.ages import AgeMap
from uav_coverage.report.thinning import Thinned

MOST_STILLS, MOST_ACROSS = 128, 160


class AgeFilm:
    def __init__(self, ages: AgeMap) -> None:
        self._ages, self._stride = ages, math.ceil(max(ages.seen.shape) / MOST_ACROSS)
        self.cell = ages.cell * self._stride
        self.corner = ages.corner + (1 + 1j) * (ages.cell - self.cell) / 2
        self._stills: Thinned[tuple[float, Floats]] = Thinned(MOST_STILLS)

    def take_still(self, now: float) -> None:
        seen = self._ages.seen[:: self._stride, :: self._stride]
        self._stills.add((now, np.maximum(seen, 0.0).astype(np.float32)))

    def ages_at(self, now: float) -> Floats:
        """Exact, but for ground that was seen both before and after `now` between two stills."""
        stills = self._stills.items()
        later = min(bisect.bisect_left(stills, now, key=lambda still: still[0]), len(stills) - 1)
        before, after = stills[max(later - 1, 0)][1], stills[later][1]
        return now - np.where(after <= now, after, before)
