"""The objective H and its gradient: Theorem 1, for many agents and many scenes at once.

A scene is a set of agents that see each other: the whole fleet, one agent's view of its
neighbours, or a move that is being weighed. Scenes in one batch do not interact.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uav_coverage.geometry.types import Floats, Ints, Mask, clamp
from uav_coverage.objective import quadrature
from uav_coverage.objective.cell_borders import NOBODY, Pieces, cut_boundaries
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.quadrature import Samples
from uav_coverage.objective.sensors import Sensors, Shapes


@dataclass(frozen=True, slots=True)
class Measurement:
    """One row for each pose. A common region counts for the first of its agents by name."""

    gradient: Floats  # dH/dx, dH/dy, dH/dz, dH/dyaw
    value: Floats  # f_i times the mass of the cell; a scene's values add up to its H
    areas: Callable[[], Floats]  # of the cells; the laws do without

    @property
    def objective(self) -> float:
        return float(self.value.sum())

    def covered_fraction(self, ground: Ground) -> float:
        return clamp(float(self.areas().sum()) / ground.area, 0.0, 1.0)


def measure(
    ground: Ground,
    sensors: Sensors,
    agents: Ints,
    poses: Floats,
    scenes: Ints | None = None,
    wanted: Ints | None = None,
) -> Measurement:
    """Measure `agents` at `poses` (rows of x, y, z, yaw), all in one scene unless `scenes` says.

    With `wanted`, only those rows of the result are right.
    """
    table = np.zeros((5, len(agents)))
    shapes = sensors.place(agents, poses, agents * 0 if scenes is None else scenes, ground.origin)
    if not len(shapes.q):
        return Measurement(table[:4].T, table[4], table[4].copy)
    pieces, density = cut_boundaries(ground, shapes), ground.local_density
    unit = quadrature.constant(shapes, pieces)
    middle = unit.point
    if shapes.any_curved:
        middle = pieces.at(shapes, unit.piece, (pieces.low + pieces.high) / 2)
    # Which pieces bound a cell: footprints inside the region, and the region's own edges.
    bounding = ground.holds(middle) | ~pieces.moving
    if density.zones:
        bounding &= pieces.moving | (ground.edges.area[pieces.edge] == 0)
        level = np.where(
            pieces.moving, density.plateau(middle) * bounding, ground.jumps[pieces.edge]
        )
    else:
        level = density.base * bounding
    sums = theorem_1(shapes, pieces, unit, level) if density.base or density.zones else 0.0
    chosen = bounding
    if wanted is not None and (density.gaussians or density.grid):
        needed = np.zeros(len(shapes.q) + 1, dtype=bool)  # the last is NOBODY
        needed[:NOBODY] = np.bincount(wanted, minlength=len(agents))[shapes.row]
        chosen = bounding & (needed[pieces.inner] | needed[pieces.outer])
    if density.gaussians:
        peaks = quadrature.gaussians(shapes, pieces, chosen.nonzero()[0], density.gaussians)
        sums = sums + theorem_1(shapes, pieces, peaks)
    if ground.table:
        summed = quadrature.table(shapes, pieces, chosen.nonzero()[0], ground.table)
        sums = sums + theorem_1(shapes, pieces, summed)
    if density.grid:
        cells = quadrature.grid(shapes, pieces, chosen.nonzero()[0], density.grid)
        sums = sums + theorem_1(shapes, pieces, cells)
    table[:, shapes.row] = sums

    def areas() -> Floats:
        return np.bincount(shapes.row, _mass(shapes, pieces, unit, bounding), len(agents)) * 1.0

    return Measurement(table[:4].T, table[4], areas)


def theorem_1(
    shapes: Shapes, pieces: Pieces, samples: Samples, level: Floats | float = 1.0
) -> Floats:
    """Return rows of dH/dx, dH/dy, dH/dz, dH/dyaw and f times mass, for `level` times a term.

    With w the quality that an agent adds on its own boundary, r = q - q_i and n the normal, the
    planar, altitude and yaw laws are the integrals of w phi n, w phi (n . r) / z and
    w phi (r x n). The altitude law also has f'(z) times the mass of the cell.
    """
    count, own = len(shapes.q), pieces.inner[samples.piece]
    beyond = shapes.quality[pieces.outer] * (pieces.outer != NOBODY)
    w = ((shapes.quality[pieces.inner] - beyond) * pieces.moving)[samples.piece] * level
    normal = -1j * w * samples.step
    moment = (samples.point - shapes.q[own]).conjugate() * normal  # n . r + i (r x n)
    mass = _mass(shapes, pieces, samples, level)
    spread = np.bincount(own, moment.real + w * samples.bulge, count)
    return np.array(  # as floats even if there is no sample
        [
            np.bincount(own, normal.real, count),
            np.bincount(own, normal.imag, count),
            spread / shapes.z + shapes.slope * mass,
            np.bincount(own, moment.imag, count),
            shapes.quality * mass,
        ],
        dtype=float,
    )


def _mass(shapes: Shapes, pieces: Pieces, samples: Samples, level: Floats | Mask | float) -> Floats:
    mass = np.zeros(len(shapes.q) + 1)  # the spare last slot is NOBODY's
    np.add.at(mass, pieces.inner[samples.piece], samples.inner_mass * level)
    np.subtract.at(mass, pieces.outer[samples.piece], samples.outer_mass * level)
    return mass[:NOBODY]
