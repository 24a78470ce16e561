"""One real drone, on its companion computer: its PX4 bridge and its agent."""

from typing import Any

from uav_coverage.launcher import launch_actions, node_list
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.model import Scenario

RESPAWN_DELAY = 2.0


def build(scenario: Scenario, arguments: launch_actions.Arguments) -> list[Any]:
    system_id = arguments["system_id"]
    if not system_id.isdecimal() or int(system_id) > 255:
        raise ScenarioError(f"must be from 0 to 255, not {system_id!r}", "system_id:=")
    specs = node_list.real_drone(scenario, arguments["name"], arguments["url"], int(system_id))
    # Restarting is safe: neither node moves the vehicle again until the operator says so.
    return launch_actions.nodes(specs, respawn=True, respawn_delay=RESPAWN_DELAY)


def generate_launch_description() -> Any:
    return launch_actions.description(build, "name", "scenario", "url", "system_id")
