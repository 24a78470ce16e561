"""The operator's laptop: the monitor, the recorder and RViz. The fleet flies without it."""

from typing import Any

from uav_coverage.ros import graph, launching
from uav_coverage.scenario.model import Scenario


def build(scenario: Scenario, arguments: launching.Arguments) -> list[Any]:
    monitor = launching.nodes([graph.node(scenario, "monitor")])
    return [*monitor, *launching.observers(scenario, arguments)]


def generate_launch_description() -> Any:
    return launching.description(build, "scenario", "out", "record", rviz="true")
