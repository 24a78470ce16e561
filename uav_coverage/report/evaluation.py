"""H, the cells and the gradient of a fleet that stands still."""

from dataclasses import dataclass

from shapely.geometry import MultiPolygon, Polygon

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.types import Floats, Ints, Pose
from uav_coverage.objective.cell_polygons import cell_polygons
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.ground import Ground

CURVE_POINTS = 512  # an ellipse drawn with this many loses 3e-5 of its area


@dataclass(frozen=True)
class AgentEvaluation:
    name: str
    pose: Pose
    quality: float
    footprint: Polygon
    cell: MultiPolygon
    neighbours: tuple[str, ...]
    gradient: tuple[float, float, float, float]  # dH/dx, dH/dy, dH/dz, dH/dyaw, before gains

    @property
    def cell_area(self) -> float:
        return self.cell.area


@dataclass(frozen=True)
class Evaluation:
    objective: float
    covered_fraction: float
    region_area: float
    agents: tuple[AgentEvaluation, ...]
    common_regions: tuple[tuple[float, MultiPolygon], ...]  # each with its quality


def evaluate_poses(mission: Mission, ground: Ground, agents: Ints, poses: Floats) -> Evaluation:
    measured = measure(ground, mission.sensors, agents, poses)
    drones = [mission.drones[index] for index in agents]
    places = [Pose(*row) for row in poses.tolist()]
    parts = cell_polygons(ground.region, [drone.sensor for drone in drones], places, CURVE_POINTS)
    return Evaluation(
        objective=measured.objective,
        covered_fraction=measured.covered_fraction(ground),
        region_area=ground.area,
        agents=tuple(
            AgentEvaluation(
                name=drone.name,
                pose=places[row],
                quality=float(parts.qualities[row]),
                footprint=parts.footprints[row],
                cell=parts.cells[row],
                neighbours=tuple(drones[other].name for other in parts.neighbours[row]),
                gradient=tuple(measured.gradient[row].tolist()),
            )
            for row, drone in enumerate(drones)
        ),
        common_regions=tuple(parts.common),
    )
