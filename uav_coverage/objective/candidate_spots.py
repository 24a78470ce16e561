"""Spots worth a look: spread over the whole region, and crowded where phi is high."""

from functools import lru_cache

import numpy as np
import shapely

from uav_coverage.geometry.overlay import intersection
from uav_coverage.geometry.polygons import Area, polygons
from uav_coverage.geometry.types import Points, as_points
from uav_coverage.objective.ground import Ground

POOL = 2000


@lru_cache(maxsize=4)
def candidate_spots(ground: Ground) -> Points:
    """Return a pool to draw from: half of it even, and half in proportion to each term's mass."""
    random, density = np.random.default_rng(0), ground.density
    even = _scatter(ground.region, POOL, random)
    terms = [(density.base * ground.area, even)]
    for peak in density.gaussians:
        spread = peak.sigma * as_points(random.normal(size=(POOL // 8, 2)))
        terms.append((peak.weight * 2 * np.pi * peak.sigma**2, peak.center + spread))
    for zone in density.zones:
        inside = intersection(zone.area, ground.region)
        terms.append((zone.weight * inside.area, _scatter(inside, POOL // 8, random)))
    if density.grid and (total := density.grid.values.sum()):
        corner, cell, values = density.grid.corner, density.grid.cell, density.grid.values
        row, column = np.divmod(
            random.choice(values.size, POOL, p=values.ravel() / total), values.shape[1]
        )
        x, y = column + random.random(POOL), row + random.random(POOL)
        terms.append((total * cell.real * cell.imag, corner + x * cell.real + 1j * y * cell.imag))
    # The root gives a small term, which may still be the best one left, more than its share.
    terms = [(mass**0.5, points) for mass, points in terms if len(points)]
    points = np.concatenate([points for _, points in terms])
    odds = np.concatenate([np.full(len(points), mass / len(points)) for mass, points in terms])
    odds = odds * ground.holds(points - ground.origin) + 1e-300
    pool: Points = np.concatenate([even, random.choice(points, len(even), p=odds / odds.sum())])
    return pool


def _scatter(area: Area, count: int, random: np.random.Generator) -> Points:
    """Return about `count` points spread evenly over the area, and at least one in each part."""
    found = [np.empty(0, dtype=complex)]
    for part in polygons(area):
        box = shapely.oriented_envelope(part)
        a, b, _, c = as_points(shapely.get_coordinates(box))[:4]
        tries = int(min(count * box.area / area.area, 50 * count)) + 1
        points = a + (b - a) * random.random(tries) + (c - a) * random.random(tries)
        found.append(points[shapely.contains_xy(part, points.real, points.imag)])
        found.append(as_points(shapely.get_coordinates(part.representative_point())))
    return np.concatenate(found)
