"""Keep a simulation on this computer, where it can never command a real fleet."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager

import rclpy
from geometry_msgs.msg import PoseStamped, TwistStamped
from rclpy.context import Context
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from uav_coverage import topics
from uav_coverage.ros.node import qos
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.model import Scenario

LISTENING_TIME = 1.5  # s; discovery on one computer takes a fraction of this
# Each of these could lead discovery off this computer.
_LEAKS = (
    "ROS_STATIC_PEERS",
    "ROS_DISCOVERY_SERVER",
    "ROS_LOCALHOST_ONLY",
    "FASTRTPS_DEFAULT_PROFILES_FILE",
    "FASTDDS_DEFAULT_PROFILES_FILE",
    "CYCLONEDDS_URI",
)


def stay_on_localhost() -> None:
    """Change this process's environment, which the nodes that it starts inherit."""
    for name in _LEAKS:
        os.environ.pop(name, None)
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    if os.environ.get("ROS_DISTRO") == "humble":  # it has only this older switch
        os.environ["ROS_LOCALHOST_ONLY"] = "1"


@contextmanager
def ros_context() -> Iterator[Context]:
    context = Context()
    rclpy.init(args=[], context=context, signal_handler_options=SignalHandlerOptions.NO)
    try:
        yield context
    finally:
        rclpy.shutdown(context=context, uninstall_handlers=False)


def refuse_live_names(scenario: Scenario, context: Context) -> None:
    """Raise if a vehicle or an agent already speaks under one of the scenario's names."""
    node = Node("probe", namespace=topics.FLEET, context=context, start_parameter_services=False)
    ears = [
        (name, node.create_subscription(kind, topic.of(name).name, print, qos(topic.need)))
        for name in scenario.mission.names
        for kind, topic in ((PoseStamped, topics.POSE), (TwistStamped, topics.CMD_VEL))
    ]
    time.sleep(LISTENING_TIME)
    live = sorted({name for name, ear in ears if ear.handle.take_message(ear.msg_type, True)})
    node.destroy_node()
    if live:
        cause = (
            f"{', '.join(live)} already live in ROS domain {context.get_domain_id()}; stop that "
            "fleet, or set another ROS_DOMAIN_ID"
        )
        raise ScenarioError(cause, "agents", scenario.path or "")
