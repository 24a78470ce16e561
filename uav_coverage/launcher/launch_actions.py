"""What the launch files share. Only they import this, since it needs launch_ros."""

import atexit
import shutil
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch_ros.actions import Node
from launch_ros.parameter_descriptions import ParameterValue

from uav_coverage.launcher import node_list
from uav_coverage.launcher.isolation import refuse_live_names, ros_context, stay_on_localhost
from uav_coverage.launcher.node_list import NodeSpec
from uav_coverage.launcher.rviz import write_rviz_config
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.flyable import check_start
from uav_coverage.scenario.law_choice import with_law
from uav_coverage.scenario.load import load_scenario
from uav_coverage.scenario.model import Scenario

Arguments = dict[str, str]
REPORT_TIME = "60"  # s that the recorder is given to write its results at shutdown

#: Each argument's default, or None if it has none, and its description.
ARGUMENTS: dict[str, tuple[str | None, str]] = {
    "scenario": (None, "A scenario file, or the name of a bundled scenario."),
    "law": ("", "A law's name, or FILE.py:Class, to fly instead of the scenario's."),
    "rviz": ("false", "Start RViz. In Gazebo the default is to, unless headless."),
    "px4_dir": ("", "PX4's source tree, with a SITL build in it."),
    "headless": ("false", "Start Gazebo without its window."),
    "name": (None, "Which of the scenario's agents this drone is."),
    "url": ("udp://:14540", "The link to PX4, such as serial:///dev/ttyAMA0:921600."),
    "system_id": ("0", "PX4's MAV_SYS_ID. 0 means the agent's place in the scenario, from 1."),
    "out": ("", "Where the report goes at shutdown: a new folder in runs/, or none for no report."),
    "record": ("false", "Write a rosbag beside the report."),
    "web": ("", "Serve the live map on this PORT, or HOST:PORT."),
}


def description(
    build: Callable[[Scenario, Arguments], list[Any]], *names: str, **defaults: str
) -> Any:
    """Declare the arguments, and call `build` with their values and the loaded scenario."""
    chosen = {name: ARGUMENTS[name] for name in (*names, *defaults, "law")}

    def start(context: Any) -> list[Any]:
        arguments = {name: context.launch_configurations[name] for name in chosen}
        scenario = load_scenario(Path(arguments["scenario"]).expanduser())
        scenario = with_law(scenario, arguments["law"], "law:=")
        check_start(scenario)
        return build(scenario, arguments)

    declarations = [
        DeclareLaunchArgument(name, default_value=defaults.get(name, default), description=text)
        for name, (default, text) in chosen.items()
    ]
    return LaunchDescription([*declarations, OpaqueFunction(function=start)])


def flag(arguments: Arguments, name: str) -> bool:
    value = arguments[name].lower()
    if value not in ("true", "false", "1", "0"):
        raise ScenarioError(f"must be true or false, not {arguments[name]!r}", f"{name}:=")
    return value in ("true", "1")


def isolate(scenario: Scenario, fleet: list[NodeSpec]) -> None:
    stay_on_localhost(scratch_folder(), len(fleet))
    with ros_context() as context:
        refuse_live_names(scenario, context)


def scratch_folder() -> Path:
    folder = tempfile.mkdtemp(prefix="uav_coverage-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def nodes(specs: Iterable[NodeSpec], sim_time: bool = False, **options: Any) -> list[Any]:
    def typed(value: str | bool | int) -> Any:
        return ParameterValue(value, value_type=type(value))

    return [
        Node(
            package="uav_coverage",
            executable=f"coverage_{spec.kind}",
            namespace=spec.namespace,
            parameters=[
                {"use_sim_time": sim_time} | {k: typed(v) for k, v in spec.parameters.items()}
            ],
            output="screen",
            **options,
        )
        for spec in specs
    ]


def observers(scenario: Scenario, arguments: Arguments, sim_time: bool = False) -> list[Any]:
    """Return the recorder, the live map and RViz, as far as the arguments ask for them."""
    actions = []
    if arguments["out"] != "none":
        spec = node_list.node(
            scenario, "recorder", out=arguments["out"], record=flag(arguments, "record")
        )
        actions += nodes([spec], sim_time, sigterm_timeout=REPORT_TIME)
    if arguments["web"]:
        actions += nodes([node_list.node(scenario, "web", address=arguments["web"])], sim_time)
    if flag(arguments, "rviz"):
        config = write_rviz_config(scenario.mission, scratch_folder())
        actions.append(
            Node(
                package="rviz2",
                executable="rviz2",
                arguments=["-d", str(config)],
                parameters=[{"use_sim_time": sim_time}],
            )
        )
    return actions
