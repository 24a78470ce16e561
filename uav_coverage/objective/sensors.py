"""The fleet's cameras as arrays, and the footprints that they cast from given poses."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from uav_coverage.geometry.types import Floats, Ints, Mask, Points, Pose
from uav_coverage.objective.footprint import Ellipse, Footprint
from uav_coverage.objective.quality import Band, Qualities

# Each footprint is enlarged by one to two times this share, by an amount of its own, so that no
# two edges coincide and shared edges need no special case. It must stay far above rounding
# (1e-16 of the site's size) and far below the accuracy of the gradient (1e-6).
NUDGE = 1e-8
# Below this share of its lowest altitude an agent is on the ground, and sees nothing.
GROUND = 1e-3


@dataclass(frozen=True)
class Sensor:
    """One agent's camera: its footprint at `band.min`, and the altitudes that it works at."""

    footprint: Footprint
    band: Band
    image_width_px: float = 4000.0

    def resolution(self, z: float) -> float:
        """Return the metres per pixel at height `z`, where the footprint is widest."""
        return (
            float(np.ptp(self.footprint.outline(4).imag)) * z / self.band.min / self.image_width_px
        )

    def size(self, z: float) -> float:
        """Return the side of a square as large as the footprint at height `z`."""
        return math.sqrt(self.footprint.area) * z / self.band.min

    def outline(self, pose: Pose, curve_points: int) -> Points:
        """Return C_i, the footprint on the ground (the paper's equation 3)."""
        frame = complex(math.cos(pose.yaw), math.sin(pose.yaw)) * pose.z / self.band.min
        return pose.xy + frame * self.footprint.outline(curve_points)


@dataclass(slots=True)
class Shapes:
    """Footprints on the ground, worst first: of two that overlap, the later one owns the overlap.

    An ellipse is centre + u cos t + v sin t. A polygon has `corners` and `edges` of shape
    (corner, shape).
    """

    row: Ints  # where each shape stood in the caller's poses
    scene: Ints
    q: Points
    z: Floats
    quality: Floats
    slope: Floats  # f'(z)
    centre: Points
    radius: Floats  # of a circle about `centre` that holds the shape
    corners: Points
    edges: Points
    curved: Mask
    any_curved: bool
    u: Points
    v: Points


class Sensors:
    """Every agent's sensor, by its index in the scenario."""

    def __init__(self, names: Sequence[str], sensors: Sequence[Sensor]) -> None:
        self.each = tuple(sensors)
        count = len(sensors)
        #: Position in the order of names, which settles ties.
        self.rank: Ints = np.argsort(sorted(range(count), key=names.__getitem__))
        kinds: dict[Sensor, int] = {}
        #: The same for agents with the same camera and band.
        self.kind: Ints = np.array([kinds.setdefault(s, len(kinds)) for s in sensors])
        #: Rows of the lowest and highest altitudes, and of the footprint's size at a height of 1 m.
        self.scales: Floats = np.array([(s.band.min, s.band.max, s.size(1.0)) for s in kinds]).T[
            :, self.kind
        ]
        footprints = [sensor.footprint for sensor in sensors]
        sides = max(1 if isinstance(f, Ellipse) else len(f.corners) for f in footprints)
        self._z_min = np.array([sensor.band.min for sensor in sensors], dtype=float)
        self._qualities = Qualities([sensor.band for sensor in sensors])
        self._ground, self._precedence = GROUND * self._z_min, -self.rank
        self._curved = np.array([isinstance(f, Ellipse) for f in footprints])
        self._any_curved = bool(self._curved.any())

        # Rows: centre, u, v, then the corners and the edges; all for a height of 1 m.
        table = np.array([_layout(footprint, sides) for footprint in footprints]).T / self._z_min
        growth = 1 + NUDGE * (2 - np.sqrt((self.rank + 1 / math.pi) / count))
        table[1:] *= growth
        self._radius = np.abs(table[1:]).max(axis=0)
        corners = table[0] + table[3:]
        self._table = np.vstack([table[:3], corners, np.roll(corners, -1, axis=0) - corners])
        self._sides = sides
        #: How far from the agent its footprint reaches, per metre of height.
        self.reach: list[float] = (np.abs(table[0]) + self._radius).tolist()

    def quality(self, agents: Ints, z: Floats) -> Floats:
        return self._qualities.at(agents, z)[0]

    def place(self, agents: Ints, poses: Floats, scenes: Ints, origin: complex) -> Shapes:
        """Cast the footprints of `agents` from `poses`, in coordinates relative to `origin`."""
        z = poses[:, 2]
        value, slope = self._qualities.at(agents, z)
        row = np.lexsort((self._precedence[agents], value))
        row = row[(z > self._ground[agents])[row]]
        agents, poses = agents[row], poses.take(row, axis=0).astype(float, copy=False)
        q, z = poses.view(complex)[:, 0] - origin, poses[:, 2]
        table = self._table.take(agents, axis=1) * (z * np.exp(1j * poses[:, 3]))
        return Shapes(
            row=row,
            scene=scenes[row],
            q=q,
            z=z,
            quality=value[row],
            slope=slope[row],
            centre=q + table[0],
            radius=self._radius[agents] * z,
            corners=q + table[3 : 3 + self._sides],
            edges=table[3 + self._sides :],
            curved=self._curved[agents],
            any_curved=self._any_curved,
            u=table[1],
            v=table[2],
        )


def _layout(footprint: Footprint, sides: int) -> list[complex]:
    """Return the centre, then u, v and `sides` corners relative to it."""
    if isinstance(footprint, Ellipse):
        return [footprint.offset, footprint.a, 1j * footprint.b, *[0j] * sides]
    corners = list(footprint.corners)
    centre = sum(corners) / len(corners)
    # Splitting the last edge pads the polygon without making an edge of no length.
    last, spare = corners[-1], sides - len(corners)
    corners += [last + (corners[0] - last) * (k + 1) / (spare + 1) for k in range(spare)]
    return [centre, 0j, 0j, *(corner - centre for corner in corners)]
