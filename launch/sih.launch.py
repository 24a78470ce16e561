"""A PX4 fleet on PX4's built-in simulator, with no Gazebo. It waits for `uav-coverage start`."""

from typing import Any

from uav_coverage.px4 import sitl
from uav_coverage.ros import graph, launching
from uav_coverage.scenario.model import Scenario


def build(scenario: Scenario, arguments: launching.Arguments) -> list[Any]:
    fleet = graph.simulated_fleet(scenario, "px4")
    px4 = sitl.find_build(arguments["px4_dir"], "px4_dir")
    observers = launching.observers(scenario, arguments)
    launching.isolate(scenario, fleet)
    programs = sitl.sih_programs(scenario, px4, launching.scratch_folder())
    return [*map(launching.program, programs), *observers, *launching.nodes(fleet)]


def generate_launch_description() -> Any:
    return launching.description(build, "px4_dir", "rviz", "out", "record", scenario="demo")
