"""Whether a fleet does best on one tour, and how long it takes to see everything."""

import math
from collections.abc import Sequence

import numpy as np

from uav_coverage.fleet.mission import Mission, Patrol
from uav_coverage.flight.safety_filter import HEADROOM
from uav_coverage.laws.patrol.broom import broom_of
from uav_coverage.laws.patrol.picture import chart_of
from uav_coverage.laws.patrol.tour import tour_of

# Foraging wastes about a quarter of the flight, so it must promise at least that much: by visiting
# important ground more often, or by using the wider brooms of a mixed fleet to the full.
EVEN, ALIKE = 0.8, 0.8
EVEN_SEARCH = 0.98  # a search, though, goes to the likeliest ground first
FORAGING_BOUND = 2.5  # sweeps; a tighter `max_age` is met on the tour
TURNS_AND_OVERLAP = 1.15  # a tour's length, over that of lanes that would just fill the region


class Strategy:
    def __init__(self, mission: Mission, own: int) -> None:
        self._patrol, self._speed = mission.patrol or Patrol(), HEADROOM * mission.limits.speed
        self._widths = np.array([broom_of(mission, k).width for k in range(len(mission.drones))])
        self._area, narrowest = mission.ground.area, float(self._widths.min())
        self.room = mission.airspace.room_at(mission.drones[own].pose.xy)
        chart = chart_of(mission, self.room, narrowest)
        phi = chart.phi[chart.wanted]
        evenness = np.sqrt(phi).mean() ** 2 / phi.mean() if phi.any() else 1.0
        self._even = bool(evenness > (EVEN_SEARCH if self._patrol.once else EVEN))
        self._even &= narrowest > ALIKE * self._widths.mean()
        needed = self._even or self._patrol.max_age
        self.tour = tour_of(mission.ground.region, self.room, narrowest) if needed else None

    def sweep_time(self, fleet: Sequence[int]) -> float:
        """Return how long these drones take to see everything once."""
        if self.tour:
            return self.tour.length / (self._speed * len(fleet))
        return (
            TURNS_AND_OVERLAP * self._area / (self._speed * float(self._widths[list(fleet)].sum()))
        )

    def tours(self, fleet: Sequence[int]) -> bool:
        bound = self._patrol.max_age
        tight = bound and bound < FORAGING_BOUND * self.sweep_time(fleet)
        return self._even or bool(tight)

    def shortfall(self, fleet: Sequence[int]) -> str | None:
        """Say so if these drones cannot meet `max_age`."""
        bound, sweep = self._patrol.max_age, self.sweep_time(fleet)
        if not bound or sweep <= bound:
            return None
        needed = math.ceil(sweep * len(fleet) / bound)
        return (
            f"patrol.max_age ({bound:g} s) cannot be met: a fleet of {len(fleet)} takes "
            f"{sweep:.0f} s to see everything, and {needed} are needed"
        )
