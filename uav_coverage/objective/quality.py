"""The coverage quality f(z) of the paper's Section III."""

import math
from dataclasses import dataclass

import numpy as np

from uav_coverage.geometry.types import Floats


@dataclass(frozen=True)
class Band:
    """The altitudes between which an agent covers, in metres above the ground plane."""

    min: float
    max: float

    @property
    def best(self) -> float:
        """Where a lone agent settles: the maximum of z² f(z), whatever its footprint."""
        low, high = self.min, self.max
        return (2 * low + math.sqrt(3 * high**2 - 6 * high * low + 4 * low**2)) / 3


def quality(z: Floats, z_min: Floats, span: Floats) -> tuple[Floats, Floats]:
    """Return f(z) and f'(z) for a band `span` high. Below the band f is 1, and above it 0."""
    s = np.minimum(np.maximum((z - z_min) / span, 0.0), 1.0)
    root = 1.0 - s * s
    return root * root, -4.0 * s * root / span
