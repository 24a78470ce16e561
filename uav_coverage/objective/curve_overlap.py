"""Which part of a curve lies inside a convex shape, for many (curve, shape) pairs at once.

Every curve runs from t = 0 to t = 1: a segment from its start, an ellipse once round.
"""

import math

import numpy as np

from uav_coverage.geometry.types import Floats, Ints, Points, cross
from uav_coverage.objective.sensors import Shapes

# Added to a divisor, this turns "parallel" into "crosses very far away".
TINY = 1e-100

#: Which curve is inside which shape, from which t to which.
Intervals = tuple[Ints, Ints, Floats, Floats]


def segments_inside(
    start: Points, step: Points, shapes: Shapes, cover: Ints
) -> tuple[Floats, Floats]:
    """Return the interval of each segment inside shape `cover`. It is empty where low >= high."""
    edges = shapes.edges.take(cover, axis=1).conjugate()
    rate = (edges * step).imag + TINY
    t = (edges * (shapes.corners.take(cover, axis=1) - start)).imag / rate
    entering = rate > 0
    low = np.maximum.reduce(t * entering, initial=0.0)
    t[entering] = 1.0
    high = np.minimum.reduce(t, initial=1.0)
    if shapes.any_curved:
        curved = shapes.curved[cover]
        ellipse = cover[curved]
        a = _in_frame(start[curved] - shapes.centre[ellipse], shapes, ellipse)
        d = _in_frame(step[curved], shapes, ellipse)
        nearest = -a / d  # real part: the t of the closest approach; imaginary: its distance
        half = np.sqrt(np.maximum(1.0 / np.abs(d) ** 2 - nearest.imag**2, 0.0))
        low[curved] = np.maximum(nearest.real - half, 0.0)
        high[curved] = np.minimum(nearest.real + half, 1.0)
    return low, high


def ellipses_inside(shapes: Shapes, own: Ints, cover: Ints) -> list[Intervals]:
    """Return the arcs of each ellipse `own` that lie inside shape `cover`."""
    curved = shapes.curved[cover]
    kinds = ((_inside_ellipses, curved), (_inside_polygons, ~curved))
    return [inside(shapes, own[kind], cover[kind]) for inside, kind in kinds if kind.any()]


def ellipse_line_crossings(shapes: Shapes, own: Ints, start: Points, step: Points) -> Floats:
    """Return the two t at which ellipse `own` meets each line, or twice its nearest point."""
    normal = cross(step, shapes.u[own]) + 1j * cross(step, shapes.v[own])
    cosine = cross(step, start - shapes.centre[own]) / np.abs(normal)
    spread, middle = np.arccos(cosine.clip(-1.0, 1.0)), np.angle(normal)
    t: Floats = np.vstack([middle - spread, middle + spread]) / math.tau % 1.0
    return t


def ellipse_points(centre: Points, u: Points, v: Points, t: Floats) -> Points:
    points: Points = centre + u * np.cos(math.tau * t) + v * np.sin(math.tau * t)
    return points


def _in_frame(vector: Points, shapes: Shapes, ellipse: Ints) -> Points:
    """Express vectors in the frame in which the ellipse is the unit circle."""
    return (vector / shapes.u[ellipse]).real + 1j * (vector / shapes.v[ellipse]).real


def _between(cuts: Floats) -> tuple[Floats, Floats]:
    """Split [0, 1] at each column's cuts."""
    ends = np.ones((1, cuts.shape[1]))
    t = np.vstack([0 * ends, np.sort(cuts, axis=0), ends])
    return t[:-1], t[1:]


def _inside_polygons(shapes: Shapes, own: Ints, cover: Ints) -> Intervals:
    corners, edges = shapes.corners[:, cover], shapes.edges[:, cover]
    low, high = _between(ellipse_line_crossings(shapes, own, corners, edges))
    middle = ellipse_points(shapes.centre[own], shapes.u[own], shapes.v[own], (low + high) / 2)
    inside = high > low
    for corner, edge in zip(corners, edges, strict=True):
        inside &= cross(edge, middle - corner) > 0
    pair = inside.nonzero()[1]
    return own[pair], cover[pair], low[inside], high[inside]


def _inside_ellipses(shapes: Shapes, own: Ints, cover: Ints) -> Intervals:
    c = _in_frame(shapes.centre[own] - shapes.centre[cover], shapes, cover)
    u, v = _in_frame(shapes.u[own], shapes, cover), _in_frame(shapes.v[own], shapes, cover)
    # With w = exp(2 pi i t) the ellipse is c + p w + m / w, and |that|² = 1 is a quartic in w.
    # A root off the unit circle only adds a cut that is not needed.
    p, m = (u - 1j * v) / 2, (u + 1j * v) / 2
    k2, k1 = p * m.conjugate(), p * c.conjugate() + c * m.conjugate()
    k0 = np.abs(c) ** 2 + np.abs(p) ** 2 + np.abs(m) ** 2 - 1.0
    floor = 1e-9 * (np.abs(k0) + np.abs(k1)) + TINY  # like ellipses make k2 vanish
    k2 = np.where(np.abs(k2) < floor, floor, k2)
    companion = np.zeros((len(own), 4, 4), dtype=complex)
    companion[:, 0] = (-np.array([k1, k0, k1.conjugate(), k2.conjugate()]) / k2).T
    companion[:, [1, 2, 3], [0, 1, 2]] = 1.0
    low, high = _between(np.angle(np.linalg.eigvals(companion)).T / math.tau % 1.0)
    inside = (high > low) & (np.abs(ellipse_points(c, u, v, (low + high) / 2)) < 1.0)
    pair = inside.nonzero()[1]
    return own[pair], cover[pair], low[inside], high[inside]
