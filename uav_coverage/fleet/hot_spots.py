"""Points that the operator marks in flight. The set only grows, so any two copies merge."""

from collections.abc import Iterable

import shapely

from uav_coverage.fleet.mission import Mission
from uav_coverage.objective.density import Gaussian

MOST_HOT_SPOTS = 64
# A hot spot fits in one footprint, and outweighs anything in the scenario, so it draws a drone.
SIGMA_IN_FOOTPRINTS = 1 / 3
TIMES_PEAK_DENSITY = 5.0


class HotSpots:
    def __init__(self, mission: Mission) -> None:
        self._mission = mission
        self.points: tuple[complex, ...] = ()
        #: The mission's ground with the hot spots on it.
        self.ground = mission.ground

    def refusal(self, point: complex) -> str | None:
        """Return why the point cannot be a hot spot, if it cannot."""
        if not shapely.intersects_xy(self._mission.ground.region, point.real, point.imag):
            return f"({point.real:g}, {point.imag:g}) is outside the region"
        if len(self.points) >= MOST_HOT_SPOTS:
            return f"there are {MOST_HOT_SPOTS} hot spots already"
        return None

    def add(self, points: Iterable[complex]) -> bool:
        """Take in the points that are new and allowed, and return whether there were any."""
        before = self.points
        for point in points:
            if point not in self.points and not self.refusal(point):
                self.points += (point,)
        if self.points == before:
            return False
        sigma = SIGMA_IN_FOOTPRINTS * self._mission.footprint_size
        weight = TIMES_PEAK_DENSITY * self._mission.ground.density.peak
        peaks = tuple(Gaussian(point, sigma, weight) for point in self.points)
        self.ground = self._mission.ground.with_peaks(peaks)
        return True
