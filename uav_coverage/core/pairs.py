"""Which circles overlap, by a sweep along x."""

import numpy as np

from uav_coverage.core.types import Floats, Ints, Points, expand


def touching_pairs(centre: Points, radius: Floats, scene: Ints | int = 0) -> tuple[Ints, Ints]:
    """Return, once each, the pairs of circles that overlap and belong to one scene."""
    west, east = centre.real - radius, centre.real + radius
    lane = scene * (2 * (east.max() - west.min()))  # lays the scenes side by side
    west = west + lane
    order = west.argsort()
    ahead = west[order].searchsorted((east + lane)[order], side="right")
    first, offset = expand(ahead - np.arange(1, len(order) + 1))
    i, j = order[first], order[first + offset + 1]
    near = np.abs(centre[i] - centre[j]) < radius[i] + radius[j]
    return i[near], j[near]
