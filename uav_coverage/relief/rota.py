"""Who is to be relieved when, and by whom. Every drone works this out from the same reports."""

import math
from collections.abc import Callable, Mapping
from statistics import median

from uav_coverage.relief.reports import NOBODY, Duty, Report

IN_PLACE = (Duty.WORKING, Duty.HELD)
ANSWERING = (Duty.CALLED, Duty.RELIEVING)
EVENNESS = 0.9  # of the even interval between reliefs; at 1, every error would bring one forward
PAD_INTERVAL = 20.0  # s between reliefs, where there is a spare for every drone


class Rota:
    def __init__(self, reports: Mapping[int, Report], aloft: int, fleet: int) -> None:
        self._reports, self._aloft, self._spares = reports, aloft, fleet - aloft
        replaced = {r.relieves for r in reports.values() if r.duty is Duty.WORKING}
        self.working = [i for i, r in reports.items() if r.duty in IN_PLACE and i not in replaced]
        self._answering = sorted(i for i, r in reports.items() if r.duty in ANSWERING)

    def handovers(self) -> list[tuple[float, int]]:
        """Return in how long each working drone should hand over, soonest first.

        Some go before they must, so that no two are nearer than an even rota would have them. That
        needs the fewest spares, however long a battery takes to change.
        """
        due = sorted((self._reports[i].left, i) for i in self.working)
        stints = [r.stint for r in self._reports.values() if math.isfinite(r.stint)]
        interval = PAD_INTERVAL
        if stints and self._spares < self._aloft:
            interval = EVENNESS * median(stints) / self._aloft
        for k in reversed(range(len(due) - 1)):
            due[k] = min(due[k][0], due[k + 1][0] - interval), due[k][1]
        return due

    def call_for(self, spare: int, lead_time: Callable[[int], float]) -> int | None:
        """Return whom this spare should relieve now, NOBODY for an empty place, or else None."""
        taken = {self._reports[i].relieves for i in self._answering}
        fillers = sum(self._reports[i].relieves not in self.working for i in self._answering)
        calls = [NOBODY] * max(self._aloft - len(self.working) - fillers, 0)
        tired = [(left, i) for left, i in self.handovers() if i not in taken]
        turn = self.spares().index(spare)
        if turn < len(calls):
            return NOBODY
        if turn - len(calls) < len(tired):
            left, drone = tired[turn - len(calls)]
            if self._reports[drone].duty is Duty.WORKING and left < lead_time(drone):
                return drone
        return None

    def spares(self) -> list[int]:
        """Return them in the order in which they go: the fullest first."""
        ready = [i for i, r in self._reports.items() if r.duty is Duty.SPARE]
        return sorted(ready, key=lambda i: (-round(self._reports[i].charge, 1), i))

    def is_surplus(self, own: int) -> bool:
        """Whether another has answered the same call, and goes first, as one in the air does."""
        reports = self._reports
        order = sorted(self._answering, key=lambda i: (reports[i].duty is Duty.CALLED, i))
        ahead = [reports[i].relieves for i in order[: order.index(own)]]
        if reports[own].relieves in self.working:
            return reports[own].relieves in ahead
        return len(self.working) + sum(i not in self.working for i in ahead) >= self._aloft

    def is_one_too_many(self, own: int) -> bool:
        """Whether more work than should, as after a partition, and this is among the most tired."""
        by_charge = sorted(self.working, key=lambda i: (-round(self._reports[i].charge, 1), i))
        return own in by_charge[self._aloft :]

    def runs(self) -> bool:
        """Whether the watch goes on. A drone that missed the fleet's order learns of it so."""
        reports = self._reports.values()
        working = sum(r.duty is Duty.WORKING for r in reports)
        return working > 0 and working >= sum(r.stood_down for r in reports)
