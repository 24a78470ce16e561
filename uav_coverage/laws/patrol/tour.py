"""One short closed tour that sees the whole region. Every drone works out the same one."""

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from uav_coverage.flight.airspace import Room
from uav_coverage.geometry.overlay import difference, intersection
from uav_coverage.geometry.polygons import Area, areal
from uav_coverage.geometry.types import Points, as_points, as_rows, clamp
from uav_coverage.laws.patrol.lanes import cut, joined, lanes, length
from uav_coverage.laws.patrol.tightening import distances, tightened
from uav_coverage.laws.patrol.track import Track

OVERLAP = 0.05  # of a lane's width, for the vehicle's errors in position and yaw
DIRECTIONS, SHIFTS = 18, (0.5, 0.0, 1.0)
SHORTLIST = 10
QUICK, THOROUGH, MENDING = np.full(5, 0.4), np.geomspace(0.5, 0.05, 12), np.full(2, 0.05)
MENDS = 4
SAMPLES_PER_REACH = 4.0
# These bound the work. On a larger site the turns, which are what tightening saves, count little.
MOST_SAMPLES, MOST_LANES = 20_000, 600


def seeable(region: Area, room: Room, reach: float) -> Area:
    return intersection(region, room.area.buffer(reach, quad_segs=4))


@lru_cache(maxsize=4)
def tour_of(region: Area, room: Room, width: float) -> Track:
    """Return the track of the middle of a broom that is `width` wide."""
    width *= 1 - OVERLAP
    reach = width / 2
    area = areal(seeable(region, room, 0.9 * reach).simplify(reach / 50))
    if area.is_empty:
        return Track(room.nearest(as_points(shapely.get_coordinates(region.centroid))), closed=True)
    ground = _samples(area, reach / SAMPLES_PER_REACH)
    rings = [_flyable(ring, room) for ring in _first_tours(area, width)]
    rings.sort(key=lambda ring: round(length(ring), 3))
    if ground is None:
        return Track(rings[0], closed=True)
    most = max(2 * MOST_SAMPLES // len(ground), 1)
    rings = [tightened(r, ground, reach, room, QUICK) for r in rings[:most]]
    best = rings[int(np.round([_cost(ring, ground, reach) for ring in rings], 3).argmin())]
    best = tightened(best, ground, reach, room, THOROUGH)
    for _ in range(MENDS):  # what slips between the samples is sampled too
        swept = shapely.LinearRing(as_rows(best)).buffer(reach * (1 + OVERLAP / 3))
        missed = shapely.segmentize(difference(area, swept), reach / SAMPLES_PER_REACH / 2)
        ground = np.append(ground, as_points(shapely.get_coordinates(missed)))
        best = tightened(best, ground, reach, room, MENDING)
    return Track(_flyable(best, room), closed=True)


def _first_tours(area: Area, width: float) -> list[Points]:
    """Try lanes along the longest sides, and in evenly spread directions."""
    sides = np.diff(as_points(shapely.get_coordinates(area.convex_hull)))
    angles = [*np.angle(sides[np.abs(sides).round(3).argsort(kind="stable")[::-1][:4]])]
    angles += [k * math.pi / DIRECTIONS for k in range(DIRECTIONS)]
    tours, work = [], 0
    for shift in SHIFTS:
        for angle in angles:
            if work < MOST_LANES:
                tours.append(joined(lanes(area, width, angle, shift)))
                work += len(tours[-1])
    # What counts most is the length of the lanes, since the way back can often be put to use.
    tours.sort(key=lambda tour: round(length(tour.ravel()) - 0.7 * _longest_link(tour), 3))
    most = clamp(MOST_LANES // (3 * len(tours[0])), 1, SHORTLIST)
    return [joined(cut(tour, width)).ravel() for tour in tours[: int(most)]]


def _longest_link(tour: Points) -> float:
    return float(np.abs(np.roll(tour[:, 0], -1) - tour[:, 1]).max())


def _flyable(ring: Points, room: Room) -> Points:
    """Move the points into the room, and route round whatever lies between them."""
    stops = room.nearest(np.append(ring, ring[0])).tolist()
    return np.array([point for a, b in pairwise(stops) for point in room.route(a, b)])


def _samples(area: Area, spacing: float) -> Points | None:
    """Return points all over the area and along its edge, unless they would be too many."""
    west, south, east, north = area.bounds
    box = (east - west) * (north - south)
    if area.area / spacing**2 + area.length / spacing > MOST_SAMPLES or box > 1e6 * spacing**2:
        return None
    rows = np.arange(south, north, spacing)[:, None]
    # The rows are staggered, so that no unseen strip can hide between two columns or two rows.
    columns = np.arange(west, east, spacing)
    stagger = 0.382 * np.arange(len(rows))[:, None] % 1 + 1j * (0.382 * np.arange(len(columns)) % 1)
    points = (columns + 1j * rows + spacing * stagger).ravel()
    edge = as_points(shapely.get_coordinates(shapely.segmentize(area, spacing)))
    return np.append(points[shapely.contains_xy(area, points.real, points.imag)], edge)


def _cost(ring: Points, ground: Points, reach: float) -> float:
    """Return its length, plus about what it would take to see what it misses."""
    missed = (distances(ring, ground) - reach).clip(0)
    return length(ring) + float(missed.sum()) / SAMPLES_PER_REACH
