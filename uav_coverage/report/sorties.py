"""Who flew when, and with what charge."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from uav_coverage.fleet.lifecycle import FLYING, Phase
from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.types import Floats
from uav_coverage.report.thinning import Thinned
from uav_coverage.sim.fleet import Frame

MOST_SORTIES, MOST_READINGS = 10_000, 1500


@dataclass
class Sortie:
    agent: str
    start: float
    end: float | None = None  # while it is in the air
    landed: bool = False  # rather than lost, or taken over
    charge_at_end: float | None = None


class Sorties:
    def __init__(self, mission: Mission) -> None:
        self._names = mission.names
        self.flown: list[Sortie] = []
        self._open: dict[int, Sortie] = {}
        self._charges: Thinned[tuple[float, Floats]] = Thinned(MOST_READINGS)

    def add(self, frame: Frame, phases: Sequence[Phase]) -> None:
        present = frame.agents.tolist()
        charges = np.full(len(self._names), np.nan) if frame.charges is None else frame.charges
        self._charges.add((frame.time, charges))
        flying = {i for i in present if not phases or phases[i] in FLYING}
        for index in sorted(flying - self._open.keys()):
            self._open[index] = Sortie(self._names[index], frame.time)
            if len(self.flown) < MOST_SORTIES:
                self.flown.append(self._open[index])
        for index in self._open.keys() - flying:
            sortie, charge = self._open.pop(index), float(charges[index])
            sortie.end, sortie.landed = (
                frame.time,
                index in present and phases[index] is Phase.LANDED,
            )
            sortie.charge_at_end = charge if index in present and math.isfinite(charge) else None

    def charges(self) -> tuple[Floats, Floats]:
        """Return times, and each drone's charge at each, or NaN."""
        times, charges = zip(*self._charges.items(), strict=True)
        return np.array(times), np.array(charges)

    def summary(self, objective: Floats) -> dict[str, Any]:
        """The watch has settled when H first reaches its median."""
        settled = objective[int((objective >= np.median(objective)).argmax()) :]
        left = [s.charge_at_end for s in self.flown if s.landed and s.charge_at_end is not None]
        return {
            "sorties": [asdict(sortie) for sortie in self.flown],
            "lowest_objective": float(settled.min()),
            "mean_objective": float(settled.mean()),
            "lowest_landing_charge": min(left, default=None),
        }
