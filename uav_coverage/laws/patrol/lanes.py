"""A first closed tour: parallel lanes over an area, joined in a short order."""

import math

import numpy as np
import shapely

from uav_coverage.geometry.polygons import Area, polygons
from uav_coverage.geometry.types import Points, as_points

MOST_PASSES = 30  # of the search for a shorter order; it has nearly always ended by then


def lanes(area: Area, width: float, angle: float, shift: float) -> Points:
    """Return the two ends of each lane. `shift`, from 0 to 1, shares the overhang between sides."""
    turn = complex(math.cos(angle), math.sin(angle))
    level = shapely.transform(
        area, lambda xy: xy @ [[turn.real, -turn.imag], [turn.imag, turn.real]]
    )
    west, south, east, north = level.bounds
    count = max(math.ceil((north - south) / width - 1e-6), 1)
    first = south - shift * (count * width - (north - south))
    found = []
    for low in first + width * np.arange(count):
        strip = shapely.clip_by_rect(level, west - 1, low, east + 1, low + width)
        spans: list[list[float]] = []
        for start, _, end, _ in sorted(part.bounds for part in polygons(strip)):
            if spans and start < spans[-1][1] + width:
                spans[-1][1] = max(spans[-1][1], end)
            else:
                spans.append([start, end])
        for start, end in spans:
            short = min(width / 2, (end - start) / 2)  # the turn at each end sees the rest
            found.append([[start + short, low + width / 2], [end - short, low + width / 2]])
    ends: Points = as_points(np.array(found)) * turn
    ends[1::2] = ends[1::2, ::-1]
    return ends


def cut(ends: Points, piece: float) -> Points:
    """Cut lanes into pieces, so that the way back may see some of them instead of being wasted."""
    pieces = []
    for start, end in ends.tolist():
        stops = np.linspace(start, end, round(abs(end - start) / piece) + 1).tolist()
        middle = [[stops[1], stops[-2]]] if len(stops) > 2 else []
        pieces += [[start, start], *middle, [end, end]]
    return np.array(pieces)


def joined(ends: Points) -> Points:
    """Return the lanes in the order of a short closed tour, found by 2-opt and or-opt."""
    tour = ends
    for _ in range(MOST_PASSES):
        before = length(tour.ravel())
        for _ in range(len(tour)):
            tour = np.roll(_moved(_reversed(tour)), -1, axis=0)
        if length(tour.ravel()) > before * (1 - 1e-9):
            break
    return tour


def length(ring: Points) -> float:
    return float(np.abs(ring - np.roll(ring, 1)).sum())


def _reversed(tour: Points) -> Points:
    """Fly the first few lanes backwards, if that is shorter."""
    came_from, following = tour[-1, 1], tour[1:, 0]
    old = abs(came_from - tour[0, 0]) + np.abs(tour[:-1, 1] - following)
    saved = old - np.abs(came_from - tour[:-1, 1]) - np.abs(tour[0, 0] - following)
    if not len(saved) or saved.max() < 1e-6:
        return tour
    count = int(saved.argmax()) + 1
    return np.concatenate([tour[:count][::-1, ::-1], tour[count:]])


def _moved(tour: Points) -> Points:
    """Fly the first lane or two elsewhere in the order, if that is shorter."""
    for count in (1, 2):
        part, rest = tour[:count], tour[count:]
        if len(rest) < 2:
            break
        left, right = rest[:, 1], np.roll(rest[:, 0], -1)
        for way in (part, part[::-1, ::-1]):
            cost = np.abs(left - way[0, 0]) + np.abs(way[-1, 1] - right) - np.abs(left - right)
            now = (
                abs(left[-1] - part[0, 0])
                + abs(part[-1, 1] - right[-1])
                - abs(left[-1] - right[-1])
            )
            if cost.min() < now - 1e-6:
                place = int(cost.argmin()) + 1
                return np.concatenate([rest[:place], way, rest[place:]])
    return tour
