"""A kinematic fleet on this computer. It starts by itself."""

from typing import Any

from uav_coverage.launcher import launch_actions, node_list
from uav_coverage.scenario.model import Scenario


def build(scenario: Scenario, arguments: launch_actions.Arguments) -> list[Any]:
    fleet = node_list.simulated_fleet(scenario, "kinematic")
    observers = launch_actions.observers(scenario, arguments)
    launch_actions.isolate(scenario, fleet)
    return [*observers, *launch_actions.nodes(fleet)]


def generate_launch_description() -> Any:
    return launch_actions.description(build, "rviz", "out", "record", "web", scenario="demo")
