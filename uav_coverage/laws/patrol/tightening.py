"""Pull a closed tour tight, like an elastic band that must stay within reach of all the ground."""

import numpy as np
import shapely

from uav_coverage.flight.airspace import Room
from uav_coverage.geometry.types import Floats, Ints, Points, as_rows
from uav_coverage.laws.patrol.track import Track

SPACING = 0.4  # between the tour's points, in reaches
STEPS_PER_ROUND = 12  # after which the points are spread evenly again
PULL = 0.45  # share of its distance beyond reach by which a piece of ground draws the tour
NEARLY = 0.7  # ground nearer than this share of the reach cannot fall out of it in one round


def tightened(ring: Points, ground: Points, reach: float, room: Room, tensions: Floats) -> Points:
    """Return a shorter ring in the room that passes within about `reach` of the `ground` points.

    There is one round for each tension, from 0 to 0.5.
    """
    spots = shapely.points(as_rows(ground))
    for tension in tensions:
        ring = Track(ring, closed=True).evenly(SPACING * reach)
        nearest = _nearest_leg(ring, spots)
        far = np.abs(_beyond(ring, ground, nearest)[0]) > NEARLY * reach
        points, legs = ground[far], nearest[far]
        for _ in range(STEPS_PER_ROUND):
            ahead, behind = np.roll(ring, -1) - ring, np.roll(ring, 1) - ring
            away, along = _beyond(ring, points, legs)
            slid = (along > 1).astype(int) - (along < 0)
            excess = away * (1 - reach / np.maximum(np.abs(away), reach))
            pulls, count = np.zeros_like(ring), np.zeros(len(ring))
            for end, share in ((legs, 1 - along.clip(0, 1)), (legs + 1, along.clip(0, 1))):
                np.add.at(pulls, end % len(ring), excess * share)
                np.add.at(count, end % len(ring), share * (excess != 0))
            pulls /= np.maximum(count, 1.0)
            pulls += (np.roll(pulls, 1) + np.roll(pulls, -1)) / 2  # a vehicle cannot fly a kink
            moved = ring + tension * (ahead + behind) / 2 + PULL * pulls
            ring, legs = np.where(room.holds(moved), moved, ring), (legs + slid) % len(ring)
    return ring


def distances(ring: Points, ground: Points) -> Floats:
    """Return how far each point of the ground is from the ring."""
    return np.abs(_beyond(ring, ground, _nearest_leg(ring, shapely.points(as_rows(ground))))[0])


def _nearest_leg(ring: Points, spots: object) -> Ints:
    legs = shapely.linestrings(as_rows(np.stack([ring, np.roll(ring, -1)], axis=1)))
    return shapely.STRtree(legs).nearest(spots)  # type: ignore


def _beyond(ring: Points, points: Points, legs: Ints) -> tuple[Points, Floats]:
    """Return the vector from each point's leg to it, and how far along the leg's line it lies."""
    start = ring[legs]
    step = ring[(legs + 1) % len(ring)] - start + 1e-12
    along = ((points - start) / step).real
    return points - start - step * along.clip(0, 1), along
