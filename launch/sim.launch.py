"""A kinematic fleet on this computer. It starts by itself."""

from typing import Any

from uav_coverage.ros import graph, launching
from uav_coverage.scenario.model import Scenario


def build(scenario: Scenario, arguments: launching.Arguments) -> list[Any]:
    fleet = graph.simulated_fleet(scenario, "kinematic")
    observers = launching.observers(scenario, arguments)
    launching.isolate(scenario, fleet)
    return [*observers, *launching.nodes(fleet)]


def generate_launch_description() -> Any:
    return launching.description(build, "rviz", "out", "record", scenario="demo")
