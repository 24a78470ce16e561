"""The latest report of each other drone."""

import math

from uav_coverage.fleet.mission import Mission
from uav_coverage.relief.reports import Duty, Report
from uav_coverage.relief.rota import IN_PLACE, Rota

REPORT_TIMEOUT = 6.0  # s; a dozen reports in a row are not lost by chance
# An order to the whole fleet reaches its drones one by one. For this long after another has had a
# hold, a home or a land, a spare takes it that its own is on the way.
ORDER_TIME = 10.0


class Noticeboard:
    def __init__(self, mission: Mission, own: int) -> None:
        self._mission, self._own = mission, own
        self._reports: dict[int, tuple[Report, float]] = {}
        self._stood_down: dict[int, float] = {}  # when each was first heard to be

    def pin(self, sender: int, report: Report, now: float) -> None:
        self._reports[sender] = report, now
        if report.stood_down:
            self._stood_down.setdefault(sender, now)
        else:
            self._stood_down.pop(sender, None)

    def rota(self, own: Report, now: float) -> Rota:
        reports = self._fresh(now) | {self._own: own}
        return Rota(reports, self._mission.aloft, len(self._mission.drones))

    def is_in_place(self, drone: int, now: float) -> bool:
        report = self._fresh(now).get(drone)
        return report is not None and report.duty in IN_PLACE

    def unsure(self, now: float) -> bool:
        """Whether a spare must stay down: the fleet may have been stopped, or it may be deaf."""
        fresh = self._fresh(now)
        if any(now - since < ORDER_TIME for since in self._stood_down.values()):
            return True
        stopped = sum(
            report.stood_down and report.duty is not Duty.UNCLEARED for report in fresh.values()
        )
        if stopped and stopped > sum(
            report.duty in (Duty.WORKING, Duty.SPARE) for report in fresh.values()
        ):
            return True
        lost = [i for i, (r, _) in self._reports.items() if r.duty in IN_PLACE and i not in fresh]
        recent = [i for i in lost if now - self._reports[i][1] < self._mission.limits.keep_clear]
        return len(lost if not fresh else recent) > len(fresh) + 1

    def in_words(self, own: Report, now: float) -> str:
        """Say who is due next and when, and who waits on the pads."""
        names, reports = self._mission.names, self._fresh(now) | {self._own: own}
        rota = self.rota(own, now)
        parts = [f"{len(rota.working)} of {self._mission.aloft} at work"]
        left, tired = next(iter(rota.handovers()), (math.inf, 0))
        if left < math.inf:
            parts.append(f"{names[tired]} is due next, in {max(left, 0):.0f} s")
        parts.append(f"spares: {', '.join(names[i] for i in rota.spares()) or 'none'}")
        if waiting := [names[i] for i, r in sorted(reports.items()) if r.duty is Duty.UNCLEARED]:
            parts.append(f"to be cleared: {', '.join(waiting)}")
        return "; ".join(parts)

    def _fresh(self, now: float) -> dict[int, Report]:
        return {
            sender: report._replace(left=report.left - (now - heard))
            for sender, (report, heard) in self._reports.items()
            if now - heard < REPORT_TIMEOUT
        }
