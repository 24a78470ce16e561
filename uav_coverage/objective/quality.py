"""The coverage quality f(z): that of the paper's Section III, or the user's own curve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from uav_coverage.geometry.types import Floats, Ints


@dataclass(frozen=True)
class Band:
    """The altitudes between which an agent covers, in metres above the ground plane."""

    min: float
    max: float
    #: Points (z, f) with z rising and f never rising, if f is not the paper's.
    curve: tuple[tuple[float, float], ...] = field(default=(), repr=False)

    @cached_property
    def best(self) -> float:
        """Where a lone agent settles: the maximum of z² f(z), whatever its footprint."""
        low, high = self.min, self.max
        if not self.curve:
            return (2 * low + math.sqrt(3 * high**2 - 6 * high * low + 4 * low**2)) / 3
        for _ in range(3):
            z = np.linspace(low, high, 1001)
            top = int((z * z * self.along_curve(z)[0]).argmax())
            low, high = float(z[max(top - 1, 0)]), float(z[min(top + 1, 1000)])
        return float(z[top])

    def along_curve(self, z: Floats) -> tuple[Floats, Floats]:
        """Return f and f' of the monotone cubic through the points. Beyond them f is level."""
        heights, values, slopes = self._knots
        held = z.clip(max(heights[0], self.min), min(heights[-1], self.max))
        k = (heights.searchsorted(held, side="right") - 1).clip(0, len(heights) - 2)
        width, rise = heights[k + 1] - heights[k], values[k + 1] - values[k]
        t, first, last = (held - heights[k]) / width, slopes[k] * width, slopes[k + 1] * width
        square, cube = 3 * rise - 2 * first - last, first + last - 2 * rise
        slope = (first + t * (2 * square + 3 * t * cube)) / width
        return values[k] + t * (first + t * (square + t * cube)), slope * (held == z)

    @cached_property
    def _knots(self) -> tuple[Floats, Floats, Floats]:
        """Slopes are weighted harmonic means of the secants (Fritsch and Butland): no overshoot."""
        heights, values = np.array(self.curve).T
        widths = np.diff(heights)
        secants = np.diff(values) / widths
        before, after = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
        product, mix = secants[:-1] * secants[1:], before * secants[1:] + after * secants[:-1]
        inner = (before + after) * product / np.where(product > 0, mix, 1.0)
        # An end inside the band meets the level part without a kink.
        first, last = secants[0] * (heights[0] <= self.min), secants[-1] * (heights[-1] >= self.max)
        return heights, values, np.r_[first, inner, last]


class Qualities:
    """f for a whole fleet at once."""

    def __init__(self, bands: Sequence[Band]) -> None:
        self._z_min = np.array([band.min for band in bands], dtype=float)
        self._span = np.array([band.max for band in bands]) - self._z_min
        self._curves = {
            band: np.array([other == band for other in bands]) for band in set(bands) if band.curve
        }

    def at(self, agents: Ints, z: Floats) -> tuple[Floats, Floats]:
        """Return f(z) and f'(z). The paper's f is 1 below the band, and 0 above it."""
        span = self._span[agents]
        s = np.minimum(np.maximum((z - self._z_min[agents]) / span, 0.0), 1.0)
        root = 1.0 - s * s
        value, slope = root * root, -4.0 * s * root / span
        for band, owners in self._curves.items():
            own = owners[agents]
            value[own], slope[own] = band.along_curve(z[own])
        return value, slope
