"""A PX4 fleet on PX4's built-in simulator, with no Gazebo. It waits for `uav-coverage start`."""

from typing import Any

from uav_coverage.launcher import launch_actions, node_list
from uav_coverage.launcher.launch_programs import programs
from uav_coverage.px4 import sitl
from uav_coverage.scenario.model import Scenario


def build(scenario: Scenario, arguments: launch_actions.Arguments) -> list[Any]:
    fleet = node_list.simulated_fleet(scenario, "px4")
    px4 = sitl.find_build(arguments["px4_dir"], "px4_dir")
    observers = launch_actions.observers(scenario, arguments)
    launch_actions.isolate(scenario, fleet)
    vehicles = sitl.sih_programs(scenario, px4, launch_actions.scratch_folder())
    return [*programs(vehicles), *observers, *launch_actions.nodes(fleet)]


def generate_launch_description() -> Any:
    return launch_actions.description(
        build, "px4_dir", "rviz", "out", "record", "web", scenario="demo"
    )
