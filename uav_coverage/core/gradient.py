"""The objective H and its gradient: Theorem 1, for many agents and many scenes at once.

A scene is a set of agents that see each other: the whole fleet, one agent's view of its
neighbours, or a move that is being weighed. Scenes in one batch do not interact.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from uav_coverage.core import quadrature
from uav_coverage.core.boundary import NOBODY, Pieces, cut_boundaries
from uav_coverage.core.ground import Ground
from uav_coverage.core.quadrature import Samples
from uav_coverage.core.sensors import Sensors, Shapes
from uav_coverage.core.types import Floats, Ints, clamp


@dataclass(frozen=True, slots=True)
class Measurement:
    """One row for each pose. A common region counts for the first of its agents by name."""

    gradient: Floats  # dH/dx, dH/dy, dH/dz, dH/dyaw
    value: Floats  # f_i times the mass of the cell; a scene's values add up to its H
    area: Floats  # of the cell

    @property
    def objective(self) -> float:
        return float(self.value.sum())

    def covered_fraction(self, ground: Ground) -> float:
        return clamp(float(self.area.sum()) / ground.area, 0.0, 1.0)


def measure(
    ground: Ground, sensors: Sensors, agents: Ints, poses: Floats, scenes: Ints | None = None
) -> Measurement:
    """Measure `agents` at `poses` (rows of x, y, z, yaw), all in one scene unless `scenes` says."""
    table = np.zeros((len(agents), 6))
    shapes = sensors.place(agents, poses, agents * 0 if scenes is None else scenes, ground.origin)
    if len(shapes.q):
        pieces = cut_boundaries(ground, shapes)
        unit = quadrature.constant(shapes, pieces)
        middle = pieces.at(shapes, unit.piece, (pieces.low + pieces.high) / 2)
        fixed = pieces.edge != NOBODY
        # Which pieces bound a cell: footprints inside the region, and the region's own edges.
        bounding = np.where(fixed, ground.outline.area[pieces.edge] == 0, ground.holds(middle))
        plateau = ground.local_density.plateau(middle) * bounding
        level = np.where(fixed, ground.jumps[pieces.edge], plateau)
        terms = [_scaled(unit, level), *_varying(ground, shapes, pieces, bounding.nonzero()[0])]
        sums = sum(theorem_1(shapes, pieces, samples) for samples in terms)
        table[shapes.row, :5] = np.transpose(sums)
        table[shapes.row, 5] = _by_cell(
            shapes, pieces, unit.piece, unit.inner_mass * bounding, unit.outer_mass * bounding
        )
    return Measurement(table[:, :4], table[:, 4], table[:, 5])


def theorem_1(shapes: Shapes, pieces: Pieces, samples: Samples) -> Floats:
    """Return rows of dH/dx, dH/dy, dH/dz, dH/dyaw and f times mass, for one term of phi.

    With w the quality that an agent adds on its own boundary, r = q - q_i and n the normal, the
    planar, altitude and yaw laws are the integrals of w phi n, w phi (n . r) / z and
    w phi (r x n). The altitude law also has f'(z) times the mass of the cell.
    """
    count, own = len(shapes.q), pieces.inner[samples.piece]
    beyond = np.where(pieces.outer == NOBODY, 0.0, shapes.quality[pieces.outer])
    w = ((shapes.quality[pieces.inner] - beyond) * (pieces.edge == NOBODY))[samples.piece]
    normal = -1j * w * samples.step
    moment = (samples.point - shapes.q[own]).conjugate() * normal  # n . r + i (r x n)
    mass = _by_cell(shapes, pieces, samples.piece, samples.inner_mass, samples.outer_mass)
    spread = np.bincount(own, moment.real + w * samples.bulge, count)
    return np.array(
        [
            np.bincount(own, normal.real, count),
            np.bincount(own, normal.imag, count),
            spread / shapes.z + shapes.slope * mass,
            np.bincount(own, moment.imag, count),
            shapes.quality * mass,
        ]
    )


def _varying(ground: Ground, shapes: Shapes, pieces: Pieces, chosen: Ints) -> Iterator[Samples]:
    density = ground.local_density
    if density.gaussians:
        yield quadrature.gaussians(shapes, pieces, chosen, density.gaussians)
    if density.grid:
        yield quadrature.grid(shapes, pieces, chosen, density.grid)


def _scaled(unit: Samples, level: Floats) -> Samples:
    piece, point, step, bulge, inner, outer = unit
    return Samples(piece, point, step * level, bulge * level, inner * level, outer * level)


def _by_cell(
    shapes: Shapes, pieces: Pieces, piece: Ints | slice, inner: Floats, outer: Floats
) -> Floats:
    count = len(shapes.q)
    gained = np.bincount(pieces.inner[piece], inner, count)
    lost = np.bincount(pieces.outer[piece] - NOBODY, outer, count + 1)[1:]
    return np.subtract(gained, lost, dtype=float)
