"""Simulated batteries: they run down in the air, and are changed on the pad."""

import math

import numpy as np

from uav_coverage.fleet.lifecycle import VehicleState
from uav_coverage.geometry.types import Floats, Mask
from uav_coverage.sim.settings import Battery


class Batteries:
    def __init__(self, settings: Battery, shares: Floats, reserve: float) -> None:
        """`shares` places each drone, from 0 to 1, in the spread of endurances."""
        self._endurance = settings.endurance * (1 + settings.spread * (shares - 0.5))
        self._turnaround, self._reserve = settings.turnaround, reserve
        self.charge: Floats = np.ones(len(shares))
        self._flying: Mask = np.zeros(len(shares), dtype=bool)
        self._changing = np.full(len(shares), math.inf)  # s until a change ends, if one has begun

    def advance(self, flying: Mask, dt: float) -> None:
        self._changing[self._flying & ~flying] = self._turnaround
        self._changing[flying] = math.inf
        self._flying = flying
        self._changing -= dt
        self.charge = np.maximum(self.charge - flying * (dt / self._endurance), 0.0)
        changed = self._changing <= 0
        self.charge[changed], self._changing[changed] = 1.0, math.inf

    def state(self, row: int) -> VehicleState:
        """Return what its driver would tell."""
        charge, changing = float(self.charge[row]), bool(self._changing[row] < math.inf)
        low = charge <= self._reserve
        return VehicleState(
            ready=not (changing or low),
            flying=bool(self._flying[row]),
            low_battery=low,
            reason="its battery is being changed" if changing else "the battery is low" * low,
            charge=charge,
            kinematic=True,
        )
