"""The paper's partition as polygons, for drawing and reporting. The laws do not use it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry import MultiPolygon, Polygon

from uav_coverage.geometry.overlay import difference, intersection, union
from uav_coverage.geometry.polygons import Area
from uav_coverage.geometry.types import Floats, Pose, as_rows
from uav_coverage.objective.quality import Qualities
from uav_coverage.objective.sensors import GROUND, Sensor

SLIVER = 1e-9  # of a footprint; two that only touch can leave a common region this small


@dataclass(frozen=True)
class CellPolygons:
    """Lists have one entry for each agent."""

    footprints: list[Polygon]
    qualities: Floats
    cells: list[MultiPolygon]
    neighbours: list[list[int]]
    common: list[tuple[float, MultiPolygon]]  # quality, and where the best agents tie at it


def cell_polygons(
    region: Area, sensors: Sequence[Sensor], poses: Sequence[Pose], curve_points: int = 96
) -> CellPolygons:
    """Split what the fleet sees into cells and common regions."""
    footprints = [
        Polygon(as_rows(sensor.outline(pose, curve_points)))
        if pose.z > GROUND * sensor.band.min
        else Polygon()
        for sensor, pose in zip(sensors, poses, strict=True)
    ]
    heights = np.array([pose.z for pose in poses], dtype=float)
    qualities, _ = Qualities([s.band for s in sensors]).at(np.arange(len(sensors)), heights)
    tree = shapely.STRtree(footprints)
    cells, neighbours = [], []
    ties: dict[float, list[Polygon]] = {}
    for i, footprint in enumerate(footprints):
        others = sorted(int(j) for j in tree.query(footprint, predicate="intersects") if j != i)
        better = union(footprints[j] for j in others if qualities[j] > qualities[i])
        equal = union(footprints[j] for j in others if qualities[j] == qualities[i])
        best = difference(intersection(footprint, region), better)
        cells.append(difference(best, equal))
        neighbours.append(others)
        ties.setdefault(float(qualities[i]), []).extend(
            part for part in intersection(best, equal).geoms if part.area > SLIVER * footprint.area
        )
    common = [(level, union(parts)) for level, parts in ties.items() if parts]
    return CellPolygons(footprints, qualities, cells, neighbours, common)
