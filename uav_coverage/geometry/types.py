"""The values that every layer shares.

Frames and units are REP 103's: `map` is east-north-up, in metres and radians. A
point on the ground is the complex number x + iy, so that a rotation is one multiplication.
"""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    Floats = NDArray[np.floating[Any]]
    Points = NDArray[np.complexfloating[Any, Any]]
    Ints = NDArray[np.signedinteger[Any]]
    Mask = NDArray[np.bool_]
else:  # Ubuntu 22.04's NumPy cannot subscript its scalar types
    Floats = Points = Ints = Mask = np.ndarray


class Pose(NamedTuple):
    """Position in `map`, and heading counter-clockwise from east."""

    x: float
    y: float
    z: float
    yaw: float

    @property
    def xy(self) -> complex:
        return complex(self.x, self.y)


class Command(NamedTuple):
    """Velocity in `map`, and yaw rate."""

    vx: float = 0.0
    vy: float = 0.0
    vz: float = 0.0
    yaw_rate: float = 0.0


def cross(a: Points, b: Points) -> Floats:
    """Return a_x b_y - a_y b_x, which is positive where b points to the left of a."""
    return (a.conjugate() * b).imag


def as_points(coordinates: Floats) -> Points:
    """Turn rows that start with x and y into points."""
    points: Points = coordinates[..., 0] + 1j * coordinates[..., 1]
    return points


def as_rows(points: Points) -> Floats:
    """Turn points into rows of x and y."""
    rows: Floats = np.array(points, dtype=complex, order="C")[..., None].view(float)
    return rows


def clamp(value: float, low: float, high: float) -> float:
    return low if value < low else high if value > high else value


def wrap_angle(angle: float) -> float:
    """Return the same direction in [-pi, pi)."""
    return (angle + math.pi) % math.tau - math.pi


def expand(counts: Ints) -> tuple[Ints, Ints]:
    """Flatten a ragged loop: return (i, k) for every i and every k in range(counts[i])."""
    outer = np.arange(len(counts)).repeat(counts)
    return outer, np.arange(len(outer)) - (counts.cumsum() - counts)[outer]
