"""Two drones with the same camera swap stations, if the fleet then gets there sooner.

The cost is the square of the way, so paths uncross and the longest way shrinks. H at the end is the
same. Each drone finds its best partner from the same beacons, and they trade if that is mutual.
The swap must also pay with each way weighted by what its station sees, or a drone would leave a hot
spot unwatched to spare another a few seconds.
"""

import numpy as np

from uav_coverage.fleet.peers import Snapshot
from uav_coverage.geometry.types import Floats, Mask

LEAST_SAVING = 0.15  # share of the pair's cost; less than this may be the beacons' age


def saving(
    own: complex,
    own_goal: complex,
    other: complex,
    other_goal: complex,
    ours: float = 1.0,
    theirs: float = 1.0,
) -> float:
    """Return by how much a swap lowers the cost, if the two goals have these weights."""
    saved_here = abs(own_goal - own) ** 2 - abs(own_goal - other) ** 2
    return ours * saved_here + theirs * (abs(other_goal - other) ** 2 - abs(other_goal - own) ** 2)


def partner(
    snapshot: Snapshot, own: int, way: tuple[complex, complex], alike: Mask, size: float
) -> int | None:
    """Return whom to trade with. `way` is this one's place and goal, and `size` a footprint's."""
    places, goals = snapshot.position.copy(), snapshot.station_position.copy()
    places[own], goals[own] = way
    open_to_it = snapshot.covering.copy()
    open_to_it[: len(alike)] &= alike
    open_to_it[own] = True
    ways = np.abs(goals - places) ** 2
    if ways.max() < size**2 / 8:  # no pair has enough left to save
        return None

    def savings(drone: int) -> Floats:
        now = ways + ways[drone]
        saved = now - np.abs(goals - places[drone]) ** 2 - np.abs(goals[drone] - places) ** 2
        apart = np.abs(goals - goals[drone]) > size / 2
        return np.where(open_to_it & apart & (saved > LEAST_SAVING * now + size**2 / 4), saved, 0.0)

    best = int((offers := savings(own)).argmax())
    return best if offers[best] > 0 and savings(best).argmax() == own else None
