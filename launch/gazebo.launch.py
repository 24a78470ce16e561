"""A fleet of PX4 x500 quadrotors in Gazebo. It waits for `uav-coverage start`."""

from typing import Any

from ament_index_python.packages import get_packages_with_prefixes
from launch.actions import LogInfo
from launch_ros.actions import Node

from uav_coverage.launcher import launch_actions, node_list
from uav_coverage.px4 import sitl
from uav_coverage.px4.gazebo import gazebo_programs
from uav_coverage.px4.world import WORLD
from uav_coverage.scenario.model import Scenario

# Gazebo's clock ticks at 250 Hz, and every node pays for each tick that it hears.
CLOCK_RATE = "50.0"
GAZEBO_CLOCK = f"/world/{WORLD}/clock"


def clock(environment: dict[str, str]) -> list[Any]:
    """Return the nodes that put Gazebo's time on /clock, if they are installed."""
    if not {"ros_gz_bridge", "topic_tools"} <= get_packages_with_prefixes().keys():
        return []
    return [
        Node(
            package="ros_gz_bridge",
            executable="parameter_bridge",
            arguments=[f"{GAZEBO_CLOCK}@rosgraph_msgs/msg/Clock[gz.msgs.Clock"],
            additional_env=environment,
        ),
        Node(
            package="topic_tools",
            executable="throttle",
            arguments=["messages", GAZEBO_CLOCK, CLOCK_RATE, "/clock"],
        ),
    ]


def build(scenario: Scenario, arguments: launch_actions.Arguments) -> list[Any]:
    fleet, headless = (
        node_list.simulated_fleet(scenario, "px4"),
        launch_actions.flag(arguments, "headless"),
    )
    px4 = sitl.find_build(arguments["px4_dir"], "px4_dir")
    programs = gazebo_programs(scenario, px4, launch_actions.scratch_folder(), headless)
    timing = clock(programs[0].environment)
    rviz = arguments["rviz"] or str(not headless)
    observers = launch_actions.observers(
        scenario, arguments | {"rviz": rviz}, sim_time=bool(timing)
    )
    launch_actions.isolate(scenario, fleet)
    warning = "ros_gz_bridge or topic_tools is missing: Gazebo must keep up with the wall clock."
    return [
        *map(launch_actions.program, programs),
        *(timing or [LogInfo(msg=warning)]),
        *observers,
        *launch_actions.nodes(fleet, sim_time=bool(timing)),
    ]


def generate_launch_description() -> Any:
    names = ("px4_dir", "headless", "out", "record")
    return launch_actions.description(build, *names, scenario="demo", rviz="")
