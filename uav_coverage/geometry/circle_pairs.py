"""Which circles overlap."""

import numpy as np

from uav_coverage.geometry.types import Floats, Ints, Points, expand

FEW = 48  # below this many circles, trying every pair is quicker than sorting


def touching_pairs(centre: Points, radius: Floats, scene: Ints) -> tuple[Ints, Ints]:
    """Return, both ways round, the pairs of circles that overlap and belong to one scene."""
    count = len(centre)
    if count < FEW:
        near = np.abs(centre[:, None] - centre) < radius[:, None] + radius
        near &= scene[:, None] == scene
        near.flat[:: count + 1] = False
        i, j = near.nonzero()
        return i, j
    # Sweep along x, with the scenes laid side by side.
    west, east = centre.real - radius, centre.real + radius
    lane = scene * (2 * (east.max() - west.min()))
    west = west + lane
    order = west.argsort()
    ahead = west[order].searchsorted((east + lane)[order], side="right")
    first, offset = expand(ahead - np.arange(1, count + 1))
    i, j = order[first], order[first + offset + 1]
    near = np.abs(centre[i] - centre[j]) < radius[i] + radius[j]
    i, j = i[near], j[near]
    return np.concatenate([i, j]), np.concatenate([j, i])
