"""Hot spots on a patrol: the nearest drone goes at once, and again whenever the spot is due."""

import math
from collections.abc import Mapping

import numpy as np

from uav_coverage.laws.interface import Onboard
from uav_coverage.laws.patrol.notes import Note
from uav_coverage.laws.patrol.picture import Chart
from uav_coverage.objective.ages import AgeMap

VISITS_PER_SWEEP = 4.0
ERRAND_TIME = 60.0  # s that each spot may take of a drone, so that many spots leave time to patrol


class Errands:
    def __init__(self, onboard: Onboard, ages: AgeMap, chart: Chart) -> None:
        self._onboard, self._ages, self._chart = onboard, ages, chart
        self._learned: dict[complex, float] = {}
        #: The spot that this drone is bound for.
        self.spot: complex | None = None

    def update(self, here: complex, notes: Mapping[int, Note], sweep: float, now: float) -> None:
        """`sweep` is infinite on a search, which visits a spot only once."""
        own, mission = self._onboard.own, self._onboard.mission
        self._learned = {p: self._learned.get(p, now) for p in self._onboard.hot_spots.points}
        period = max(
            sweep / VISITS_PER_SWEEP, ERRAND_TIME * (len(self._learned) - 1) / (len(notes) + 1)
        )
        taken = [n.errand for i, n in notes.items() if i < own or n.errand != self.spot]
        due = [p for p in self._learned if p not in taken and self._is_due(p, period, now)]
        if self.spot in due:
            return
        peers = self._onboard.heard.peers
        free = [
            peers[mission.names[i]].pose.xy for i, n in notes.items() if math.isnan(n.errand.real)
        ]
        mine = [p for p in due if all(abs(p - here) <= abs(p - other) for other in free)]
        self.spot = min(mine, key=lambda spot: abs(spot - here), default=None)

    def _is_due(self, spot: complex, period: float, now: float) -> bool:
        cell = self._ages.index(np.array(spot))
        if not self._chart.wanted.ravel()[cell] and self._ages.inside.ravel()[cell]:
            return False  # it lies deep in a no-fly zone
        seen = float(self._ages.seen.ravel()[cell])
        return seen < self._learned[spot] or now - seen > period
