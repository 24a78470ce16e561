"""A fleet of PX4 x500 quadrotors in Gazebo, on Gazebo's time. It waits for `uav-coverage start`."""

from functools import partial
from typing import Any

from launch.actions import LogInfo

from uav_coverage.launcher import launch_actions, node_list
from uav_coverage.launcher.launch_programs import fail_without, programs
from uav_coverage.px4 import gazebo, sitl
from uav_coverage.scenario.model import Scenario


def build(scenario: Scenario, arguments: launch_actions.Arguments) -> list[Any]:
    fleet, clock = node_list.simulated_fleet(scenario, "px4"), node_list.node(scenario, "clock")
    headless = launch_actions.flag(arguments, "headless")
    px4 = sitl.find_build(arguments["px4_dir"], "px4_dir")
    world = gazebo.gazebo_programs(scenario, px4, launch_actions.scratch_folder(), headless)
    rviz = arguments["rviz"] or str(not headless)
    observers = launch_actions.observers(scenario, arguments | {"rviz": rviz}, sim_time=True)
    launch_actions.isolate(scenario, [*fleet, clock])
    return [
        *([] if gazebo.has_true_compass(px4) else [LogInfo(msg=gazebo.COMPASS_WARNING)]),
        *programs(world),
        *launch_actions.nodes([clock], on_exit=partial(fail_without, "its clock")),
        *observers,
        *launch_actions.nodes(fleet, sim_time=True),
    ]


def generate_launch_description() -> Any:
    names = ("px4_dir", "headless", "out", "record", "web")
    return launch_actions.description(build, *names, scenario="demo", rviz="")
