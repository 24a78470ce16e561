"""Points that the operator marks in flight, and what they do to the importance."""

from collections.abc import Iterable, Mapping

import shapely

from uav_coverage.fleet.hot_spot_ledger import MOST_HOT_SPOTS, Entry, Ledger
from uav_coverage.fleet.mission import Mission
from uav_coverage.objective.density import Gaussian

# A hot spot fits in one footprint, and outweighs anything in the scenario, so it draws a drone.
SIGMA_IN_FOOTPRINTS = 1 / 3
TIMES_PEAK_DENSITY = 5.0


class HotSpots:
    """Each edit returns whether `points` has changed. `stamp` is the request's time, if known."""

    def __init__(self, mission: Mission) -> None:
        self._mission = mission
        self.ledger = Ledger()
        self.points: tuple[complex, ...] = ()
        #: The mission's ground with the hot spots on it.
        self.ground = mission.ground

    @property
    def sigma(self) -> float:
        """The width of a hot spot, and how near to it a removal must point."""
        return SIGMA_IN_FOOTPRINTS * self._mission.footprint_size

    def refusal(self, point: complex) -> str | None:
        """Return why the point cannot be a hot spot, if it cannot."""
        if not self._inside(point):
            return f"({point.real:g}, {point.imag:g}) is outside the region"
        if len(self.points) >= MOST_HOT_SPOTS and point not in self.points:
            return f"there are {MOST_HOT_SPOTS} hot spots already"
        return None

    def add(self, points: Iterable[complex], stamp: float = 0.0) -> bool:
        """Take in the points that are new and allowed."""
        for point in filter(self._inside, points):
            self.ledger.add(point, stamp)
        return self.mirror(self.ledger.points)

    def remove(self, points: Iterable[complex], stamp: float = 0.0) -> bool:
        """Remove the hot spot that is nearest to each point, if it is within `sigma`."""
        for point in points:
            self.ledger.remove(point, self.sigma, stamp)
        return self.mirror(self.ledger.points)

    def merge(self, entries: Mapping[complex, Entry]) -> bool:
        """Take in another holder's ledger."""
        known = self.ledger.entries
        self.ledger.merge(
            {p: e for p, e in entries.items() if not e.live or p in known or self._inside(p)}
        )
        return self.mirror(self.ledger.points)

    def mirror(self, points: tuple[complex, ...]) -> bool:
        """Show exactly these points. A copy that only follows another needs nothing else."""
        if points == self.points:
            return False
        self.points, plain = points, self._mission.ground
        weight = TIMES_PEAK_DENSITY * plain.density.peak
        peaks = tuple(Gaussian(point, self.sigma, weight) for point in points)
        self.ground = plain.with_peaks(peaks) if peaks else plain
        return True

    def _inside(self, point: complex) -> bool:
        return bool(shapely.intersects_xy(self._mission.ground.region, point.real, point.imag))
