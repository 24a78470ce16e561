"""The `patrol` section, from its keys."""

from collections.abc import Sequence
from typing import Any

from uav_coverage.fleet.mission import Drone, Patrol
from uav_coverage.scenario.errors import ScenarioError


def read_patrol(keys: dict[str, Any] | None, law: str, drones: Sequence[Drone]) -> Patrol | None:
    if keys is None:
        return Patrol() if law == "patrol" else None
    patrol = Patrol(**keys)
    for drone in drones:
        if patrol.altitude and patrol.altitude <= drone.sensor.band.min:
            cause = (
                f"must be above altitude.min, which is {drone.sensor.band.min:g} for {drone.name}"
            )
            raise ScenarioError(cause, "patrol.altitude")
    if patrol.once and patrol.max_age:
        raise ScenarioError("has no meaning with once, which never returns", "patrol.max_age")
    return patrol
