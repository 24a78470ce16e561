"""The operator's laptop: the monitor, the recorder and RViz. The fleet flies without it."""

from typing import Any

from uav_coverage.launcher import launch_actions, node_list
from uav_coverage.scenario.model import Scenario


def build(scenario: Scenario, arguments: launch_actions.Arguments) -> list[Any]:
    monitor = launch_actions.nodes([node_list.node(scenario, "monitor")])
    return [*monitor, *launch_actions.observers(scenario, arguments)]


def generate_launch_description() -> Any:
    return launch_actions.description(build, "scenario", "out", "record", "web", rviz="true")
