"""The figures of summary.json."""

import math
from dataclasses import asdict
from typing import Any

import numpy as np
from shapely.geometry import Polygon

from uav_coverage.geometry.overlay import difference, union
from uav_coverage.geometry.polygons import polygons
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.ground import Ground
from uav_coverage.report.flight import Flight
from uav_coverage.report.metrics import Metrics
from uav_coverage.report.true_sight import FINE

VERSION = 1
# Settled: from then on H stays this near its final value, and every drone this near its final
# place, as a share of a footprint. A flight that settles only in its last moments has not.
SETTLED_OBJECTIVE, SETTLED_PLACE, LAST_MOMENTS = 0.01, 0.05, 0.1
SMALLEST_GAP = 1e-5  # of the region
MOST_GAPS = 20


def summarise(flight: Flight, metrics: Metrics, ground: Ground) -> dict[str, Any]:
    mission, last = flight.scenario.mission, flight.last
    present = np.array([mission.index[agent.name] for agent in last.agents], dtype=int)
    poses = np.array([agent.pose for agent in last.agents]).reshape(-1, 4)
    planned = measure(ground, mission.planning_sensors, present, mission.rows_above_ground(poses))
    found = gaps(flight)
    return {
        "version": VERSION,
        "title": flight.scenario.title,
        "scenario_hash": flight.scenario.fingerprint,
        "law": mission.control.law,
        "duration": float(flight.time[-1]),
        "objective": last.objective,
        "planned_objective": planned.objective,
        "covered_fraction": last.covered_fraction,
        "region_area": last.region_area,
        "time_to_settle": _time_to_settle(flight),
        "distance_flown": float(metrics.distances.sum()),
        "closest_approach": metrics.closest_approach
        if metrics.closest_approach < math.inf
        else None,
        **{f"highest_{limit}": value for limit, value in metrics.highest.items()},
        "limits_checked": flight.scenario.has_limits,
        "violation_count": metrics.violation_count,
        "violations": [asdict(violation) for violation in metrics.violations],
        "agents": [
            {
                "name": agent.name,
                "pose": list(agent.pose),
                "quality": agent.quality,
                "cell_area": agent.cell_area,
                "cm_per_pixel": 100
                * mission.drones[index].sensor.resolution(mission.above_ground(agent.pose).z),
                "height_above_ground": mission.above_ground(agent.pose).z,
                "distance_flown": float(metrics.distances[index]),
            }
            for index, agent in zip(present, last.agents, strict=True)
        ],
        **(flight.ages.summary() if flight.ages else {}),
        **(flight.sorties.summary(flight.objective) if flight.sorties else {}),
        **({"plane_altitude": mission.terrain.plane} if mission.terrain else {}),
        "gap_count": len(found),
        "gaps": [
            {"area": gap.area, "point": list(gap.representative_point().coords[0])}
            for gap in found[:MOST_GAPS]
        ],
    }


def gaps(flight: Flight) -> list[Polygon]:
    """Return the parts of the region that nobody sees at the end, largest first."""
    region = flight.scenario.mission.ground.region
    agents, least = flight.last.agents, SMALLEST_GAP * region.area
    if flight.scenario.mission.terrain:  # a footprint then holds ground that is hidden
        # Cells are stairs on a lattice, which leave crumbs along the region's edge.
        step = 2 * flight.scenario.mission.footprint_size / FINE
        unseen = polygons(difference(region, union(agent.cell for agent in agents)))
        unseen = polygons(
            union(unseen).buffer(-step, join_style="mitre").buffer(step, join_style="mitre")
        )
    else:
        unseen = polygons(difference(region, union(agent.footprint for agent in agents)))
    return sorted((gap for gap in unseen if gap.area > least), key=lambda gap: -gap.area)


def _time_to_settle(flight: Flight) -> float | None:
    watched = flight.pose_time <= flight.time[-1]
    final, places = flight.objective[-1], flight.poses[watched, :, :3]
    changing = np.abs(flight.objective - final) > SETTLED_OBJECTIVE * final
    away = np.linalg.norm(places - places[-1], axis=-1)
    moving = (away > SETTLED_PLACE * flight.scenario.mission.footprint_size).any(axis=1)
    settled = max(
        flight.time[1:][changing[:-1]].max(initial=0.0),
        flight.pose_time[watched][1:][moving[:-1]].max(initial=0.0),
    )
    return float(settled) if settled < (1 - LAST_MOMENTS) * flight.time[-1] else None
