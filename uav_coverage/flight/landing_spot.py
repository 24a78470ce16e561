"""Where to come down, among drones that already stand on the ground."""

from collections.abc import Sequence

import numpy as np

from uav_coverage.flight.airspace import Room

RINGS, SPOKES = 80, 24


def nearest_free_spot(
    here: complex, standing: Sequence[complex], distance: float, room: Room
) -> complex:
    """Return the nearest point of the room that is `distance` from all of them, or else `here`."""
    rings = distance / 4 * np.arange(RINGS)[:, None]
    spots = here + (rings * np.exp(2j * np.pi * np.arange(SPOKES) / SPOKES)).ravel()
    free = room.holds(spots) & (np.abs(spots[:, None] - standing) >= distance).all(axis=1)
    return complex(spots[free.argmax()])
