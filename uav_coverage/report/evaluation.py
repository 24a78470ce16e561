"""H, the cells and the gradient of a fleet that stands still."""

from dataclasses import dataclass, replace

from shapely.geometry import MultiPolygon, Polygon

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.polygons import polygons
from uav_coverage.geometry.types import Floats, Ints, Pose, as_rows
from uav_coverage.objective.cell_polygons import cell_polygons
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.sight import footprint_on
from uav_coverage.report.true_sight import FINE, as_area, true_sight

RIM_POINTS = 96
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
    """Over terrain the gradient is still that of the flat model, by which the laws steer."""
    flat = _on_the_flat(mission, ground, agents, mission.rows_above_ground(poses))
    if not mission.terrain:
        return flat
    seen, found = true_sight(mission, ground, agents, poses, FINE), []
    for row, agent in enumerate(flat.agents):
        pose, own, footprint = Pose(*poses[row].tolist()), seen.seer == row, agent.footprint
        if not footprint.is_empty:
            rim = footprint_on(
                mission.terrain, mission.drones[agents[row]].sensor, pose, RIM_POINTS
            )
            footprint = Polygon(as_rows(rim))
            footprint = max(polygons(footprint.buffer(0)), key=lambda p: p.area, default=Polygon())
        quality = float(seen.quality[own].mean()) if own.any() else agent.quality
        cell = as_area(seen.centres[own], seen.cell, ground.region)
        found.append(replace(agent, pose=pose, quality=quality, footprint=footprint, cell=cell))
    return Evaluation(
        seen.objective(ground), seen.covered_fraction(ground), ground.area, tuple(found), ()
    )


def _on_the_flat(mission: Mission, ground: Ground, agents: Ints, poses: Floats) -> Evaluation:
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
