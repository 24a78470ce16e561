"""Convex base footprints C_b: what a camera sees from its lowest altitude, heading along x."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from uav_coverage.geometry.types import Points, cross


@dataclass(frozen=True)
class Ellipse:
    """Semi-axes `a` along the heading and `b` across it, centred `offset` from the agent."""

    a: float
    b: float
    offset: complex = 0j

    @property
    def area(self) -> float:
        return math.pi * self.a * self.b

    def outline(self, curve_points: int) -> Points:
        angle = np.arange(curve_points) * (math.tau / curve_points)
        points: Points = self.offset + self.a * np.cos(angle) + 1j * self.b * np.sin(angle)
        return points

    def inscribed_radius(self) -> float:
        """Return the radius of the largest disk about the agent, or 0 if the agent is outside."""
        if math.hypot(self.offset.real / self.a, self.offset.imag / self.b) >= 1.0:
            return 0.0
        return float(np.abs(self.outline(1 << 14)).min())


@dataclass(frozen=True)
class ConvexPolygon:
    """Corners in counter-clockwise order."""

    corners: tuple[complex, ...]

    @cached_property
    def area(self) -> float:
        corners = np.array(self.corners)
        return float(cross(corners, np.roll(corners, -1)).sum() / 2)

    def outline(self, curve_points: int) -> Points:
        return np.array(self.corners)

    def inscribed_radius(self) -> float:
        """Return the radius of the largest disk about the agent, or 0 if the agent is outside."""
        corners = np.array(self.corners)
        edges = np.roll(corners, -1) - corners
        return max(0.0, float((cross(corners, edges) / np.abs(edges)).min()))


Footprint = Ellipse | ConvexPolygon


def disk(radius: float) -> Ellipse:
    return Ellipse(radius, radius)


def pinhole(hfov: float, vfov: float, tilt: float, z: float) -> ConvexPolygon:
    """Return the ground that a pinhole camera sees from height `z`.

    `hfov` spans across the heading and `vfov` along it; `tilt` tips the camera forward from
    straight down. The whole picture must lie below the horizon.
    """
    along, across = math.tan(vfov / 2), math.tan(hfov / 2)
    corners = []
    for up, left in ((along, -across), (along, across), (-along, across), (-along, -across)):
        forward = math.sin(tilt) + up * math.cos(tilt)
        down = math.cos(tilt) - up * math.sin(tilt)
        corners.append(z * complex(forward, left) / down)
    return ConvexPolygon(tuple(corners))
