"""H, cells and gaps over terrain, where the paper's flat model would flatter the fleet."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry import MultiPolygon

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.overlay import intersection
from uav_coverage.geometry.polygons import Area
from uav_coverage.geometry.types import Floats, Ints, Points, Pose
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.sight import TURN, Sight, sight

# Cells of the lattice across a footprint: for H against time, and for a result.
QUICK, FINE = 24, 110
MOST_CELLS = 3e6


def true_sight(mission: Mission, ground: Ground, agents: Ints, poses: Floats, across: int) -> Sight:
    assert mission.terrain
    sensors = [mission.drones[index].sensor for index in agents]
    across = min(across, int((MOST_CELLS / max(len(agents), 1)) ** 0.5))
    sigmas = [peak.sigma * QUICK / 1.5 for peak in ground.density.gaussians]
    size = max(min(mission.footprint_size, *sigmas, np.inf), mission.footprint_size / 2)
    places: Sequence[Pose] = [Pose(*row) for row in poses.tolist()]
    return sight(ground, mission.terrain, sensors, places, size / across)


def score(mission: Mission, ground: Ground, agents: Ints, poses: Floats) -> tuple[float, float]:
    """Return H and the covered share, on any ground."""
    if mission.terrain:
        seen = true_sight(mission, ground, agents, poses, QUICK)
        return seen.objective(ground), seen.covered_fraction(ground)
    measured = measure(ground, mission.sensors, agents, poses)
    return measured.objective, measured.covered_fraction(ground)


def as_area(centres: Points, cell: float, region: Area) -> MultiPolygon:
    """Return cells of the lattice as one area."""
    places = np.sort_complex(np.rint(1j * (centres / (cell * TURN)).conjugate()))  # row + i column
    firsts = np.flatnonzero(np.diff(places, prepend=np.inf) != 1j)
    lasts = np.append(firsts[1:], len(places))[: len(firsts)] - 1
    row, west, east = places.real[firsts], places.imag[firsts], places.imag[lasts]
    stairs = shapely.union_all(shapely.box(west - 0.5, row - 0.5, east + 0.5, row + 0.5))
    turn = cell * np.array([[TURN.real, TURN.imag], [-TURN.imag, TURN.real]])
    return intersection(shapely.transform(stairs, lambda xy: xy @ turn), region)
