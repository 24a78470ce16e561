"""Spread drones evenly round a closed tour, moving as few of them as possible.

A drone's place is its distance along the tour. Each works this out from the same announced places.
"""

from typing import NamedTuple

import numpy as np

from uav_coverage.geometry.types import Floats
from uav_coverage.laws.patrol.track import Track

# As shares of the gap between two drones: how far off its slot one may be before it leaves the
# tour to take a short cut, and how far ahead of the hindmost before it slows down.
OUT_OF_PLACE, SLACK = 0.2, 0.03
SLOWEST_PACE = 0.75


class Spacing(NamedTuple):
    slot: float | None  # the place to make for, if it is out of place
    pace: float  # share of the speed limit


def spacing(places: Floats, own: int, length: float, least_error: float) -> Spacing:
    """`places` are in the scenario's order, and NaN for a drone that has none yet."""
    count = len(places)
    gap, known = length / count, np.flatnonzero(np.isfinite(places))
    if not len(known):
        return Spacing(own * gap, 1.0)
    tolerance = min(max(OUT_OF_PLACE * gap, least_error), 0.4 * gap)
    # The slots are laid from the drone that leaves the others least out of place.
    errors = (places[known] - places[known, None] + gap / 2) % gap - gap / 2
    best = int(np.abs(errors).clip(0, tolerance).sum(axis=1).round(3).argmin())
    first, error = places[known[best]], errors[best]
    holders: dict[int, int] = {}
    for k in np.flatnonzero(np.abs(error) < tolerance).tolist():
        holders.setdefault(round((places[known[k]] - first) / gap) % count, k)
    lead = {int(known[k]): float(error[k]) for k in holders.values()}
    if own in lead:
        ahead = (lead[own] - min(lead.values())) / gap - SLACK
        return Spacing(None, float(np.clip(1 - 2 * ahead, SLOWEST_PACE, 1.0)))
    free = [first + slot * gap for slot in range(count) if slot not in holders]
    for drone in sorted(set(range(count)) - set(lead)):
        place = places[drone] if drone in known else free[0]
        away = np.abs((np.array(free) - place + length / 2) % length - length / 2)
        slot = free.pop(int(away.argmin()))
        if drone == own:
            break
    return Spacing(slot, 1.0)


def intercept(tour: Track, slot: float, here: complex) -> float:
    """Return where a drone that flies straight from `here` can meet a slot that moves as fast."""
    flown = np.linspace(0, np.abs(tour.points - here).max() + 1, 400)
    return slot + float(flown[(np.abs(tour.at(slot + flown) - here) <= flown).argmax()])
