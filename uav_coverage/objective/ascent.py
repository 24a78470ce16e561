"""Steps up the gradient that need no gain: a share of the footprint, in the gradient's direction.

Each component is divided by its own recent size, so neither the site's scale nor the units of phi
matter, and averaged over a few steps, so that a pose slides along a kink of H instead of
shuttling across it.
"""

import numpy as np

from uav_coverage.geometry.types import Floats, Ints, Mask
from uav_coverage.objective.sensors import Sensors

MOMENTUM = 0.6
MEMORY = 0.85
# A gradient below this share of the agent's own value per footprint earns only part of a step, so
# that rounding moves nothing and a smooth optimum is met without chatter.
FLAT = 0.02


class Ascent:
    def __init__(self, sensors: Sensors, agents: Ints) -> None:
        self._scales = sensors.scales[:, agents]
        self._mean = np.zeros((len(agents), 4))
        self._square = np.zeros((len(agents), 4))
        self._steps = 0

    def keep(self, rows: Mask) -> None:
        """Go on with these of the poses only."""
        self._scales = self._scales[:, rows]
        self._mean, self._square = self._mean[rows], self._square[rows]

    def step(self, poses: Floats, gradient: Floats, value: Floats, share: float | Floats) -> Floats:
        """Return the poses after a step that moves each footprint's edge by at most `share`."""
        unit, (z_min, z_max, width) = np.empty_like(poses), self._scales
        unit[:, 0] = unit[:, 1] = width * poses[:, 2]
        unit[:, 2] = np.minimum(poses[:, 2], z_max - z_min)
        unit[:, 3] = 2.0
        scaled = gradient * unit
        square = scaled * scaled
        square[:, 0] = square[:, 1] = square[:, 0] + square[:, 1]
        self._steps += 1
        self._mean += (scaled - self._mean) * max(1 - MOMENTUM, 1 / self._steps)
        self._square += (square - self._square) * max(1 - MEMORY, 1 / self._steps)
        size = np.sqrt(self._square) + (FLAT * np.abs(value) + 1e-300)[:, None]
        moved: Floats = poses + np.minimum(np.maximum(self._mean / size, -1.0), 1.0) * unit * share
        moved[:, 2] = np.minimum(np.maximum(moved[:, 2], z_min), z_max)
        return moved
