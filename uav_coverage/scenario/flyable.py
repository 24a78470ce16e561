"""What a scenario must meet to be flown, beyond what it takes to be evaluated."""

import math

import numpy as np
import shapely

from uav_coverage.fleet.lifecycle import Order
from uav_coverage.fleet.mission import Mission
from uav_coverage.laws.patrol.strategy import Strategy
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_STEPS
from uav_coverage.scenario.model import Scenario

ALMOST_NONE = 0.01
NOBODY_CLEARS = "a drone that has landed stays down until it is cleared, unless relief.unattended"


def check_start(scenario: Scenario) -> None:
    """Refuse a start that breaks a horizontal limit. A wrong altitude is simply flown out of."""
    if scenario.mission.control.filter and (fault := _start_fault(scenario.mission)):
        index, cause = fault
        raise ScenarioError(cause, f"agents[{index}].pose", scenario.path or "")


def checked_duration(scenario: Scenario, duration: float | None) -> float:
    """Return `duration`, or else the scenario's own, unless such a run could never finish."""
    key = "simulation.duration" if duration is None else "--duration"
    duration = scenario.simulation.duration if duration is None else duration
    steps = duration / scenario.simulation.step
    if not math.isfinite(duration) or duration < 0:
        cause = f"must be a finite number of seconds, not {duration:g}"
    elif steps > MOST_STEPS:
        cause = (
            f"{duration:g} s at a simulation.step of {scenario.simulation.step:g} s is "
            f"{steps:.3g} steps; the limit is {MOST_STEPS:,}"
        )
    else:
        return duration
    raise ScenarioError(cause, key, scenario.path or "")


def too_few(scenario: Scenario) -> list[str]:
    """Say so if the fleet is far too small for an evenly important site, or for its patrol."""
    mission = scenario.mission
    if mission.patrol:
        shortfall = mission.patrol.max_age and Strategy(mission, 0).shortfall(range(mission.aloft))
        return [shortfall] if shortfall else []
    ground, sensors = mission.ground, mission.sensors.each
    share = sum(sensor.size(sensor.band.best) ** 2 for sensor in sensors) / ground.area
    if share >= ALMOST_NONE or not ground.density.uniform:
        return []
    return [f"this fleet covers almost none of the site: at most about {100 * share:.2g}%"]


def cautions(scenario: Scenario) -> list[str]:
    """Say where the simulated vehicle or link is worse than the safety filter assumes."""
    limits, simulation = scenario.mission.limits, scenario.simulation
    if not scenario.mission.control.filter:
        return []
    pairs = (
        ("lag", simulation.lag, "response_time", limits.response_time),
        ("delay", simulation.delay, "max_delay", limits.max_delay),
    )
    relief, cleared = (
        scenario.mission.relief,
        any(o.order is Order.CLEAR for o in simulation.orders),
    )
    unattended = not relief or relief.unattended or cleared or not simulation.battery
    return [NOBODY_CLEARS] * (not unattended) + [
        f"simulation.{key} ({value:g} s) exceeds limits.{limit} ({bound:g} s), so limits may break"
        for key, value, limit, bound in pairs
        if value > bound
    ]


def _start_fault(mission: Mission) -> tuple[int, str] | None:
    points = np.asarray(shapely.points([drone.pose[:2] for drone in mission.drones]))
    for index, (name, point) in enumerate(zip(mission.names, points, strict=True)):
        if mission.airspace.allows(mission.drones[index].pose.xy):
            continue
        for number, zone in enumerate(mission.no_fly):
            if zone.intersects(point):
                return index, f"{name} starts inside no_fly[{number}]"
        return index, f"{name} starts outside the fence"
    separation = mission.limits.separation
    pairs = shapely.STRtree(points).query(points, "dwithin", separation * (1 - 1e-9))
    for i, j in pairs.T.tolist():
        if j < i:
            return i, (
                f"{mission.names[i]} starts {points[i].distance(points[j]):.3g} m from "
                f"{mission.names[j]}, less than limits.separation ({separation:g} m)"
            )
    return None
