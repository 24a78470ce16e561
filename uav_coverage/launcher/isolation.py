"""Keep a simulation on this computer, where it can never command a real fleet."""

import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import rclpy
from geometry_msgs.msg import PoseStamped, TwistStamped
from rclpy.context import Context
from rclpy.node import Node
from rclpy.signals import SignalHandlerOptions

from uav_coverage import topics
from uav_coverage.ros import middleware
from uav_coverage.ros.node import qos
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.model import Scenario

DEFAULT_REACH = 32
HUMBLE_REACH = 9  # of Cyclone DDS, where loopback has no multicast
PORTS_IN_A_DOMAIN = 100  # Fast DDS tries no more than this many for a free one
SPARE = 12  # for RViz, the recorder and the operator's tools
_PROFILE_NAMES = ("FASTRTPS_DEFAULT_PROFILES_FILE", "FASTDDS_DEFAULT_PROFILES_FILE")
# Each of these could lead discovery off this computer.
_LEAKS = (
    "ROS_STATIC_PEERS",
    "ROS_DISCOVERY_SERVER",
    "ROS_LOCALHOST_ONLY",
    *_PROFILE_NAMES,
    "CYCLONEDDS_URI",
)


def stay_on_localhost(scratch: Path, processes: int) -> None:
    """Change this process's environment, which the `processes` that it starts inherit."""
    if "zenoh" in middleware.name():
        raise ScenarioError(
            "Zenoh cannot be kept to this computer, so a simulation could command a real fleet; "
            "simulate with RMW_IMPLEMENTATION=rmw_fastrtps_cpp",
            "RMW_IMPLEMENTATION",
        )
    for name in _LEAKS:
        os.environ.pop(name, None)
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    _refuse_too_many(processes)
    if middleware.HUMBLE:  # whose Fast DDS finds any number, by multicast on loopback
        os.environ["ROS_LOCALHOST_ONLY"] = "1"
    elif processes + SPARE > DEFAULT_REACH:
        _widen_discovery(scratch, processes)


def _refuse_too_many(processes: int) -> None:
    fast_dds = "fastrtps" in middleware.name()
    reach = HUMBLE_REACH if middleware.HUMBLE else DEFAULT_REACH
    if processes > (most := PORTS_IN_A_DOMAIN - SPARE if fast_dds else reach - 2):
        raise ScenarioError(
            f"this fleet needs {processes} processes, but on one computer this middleware can "
            f"discover only {most}; use `uav-coverage simulate`"
            + ("" if fast_dds else ", or RMW_IMPLEMENTATION=rmw_fastrtps_cpp"),
            "agents",
        )


def _widen_discovery(scratch: Path, processes: int) -> None:
    """On localhost each process calls the ports of the first 32 only, so list the rest for it.

    Fast DDS 3 also exchanges type descriptions, which triples the traffic of discovery.
    """
    first = 7410 + 250 * domain_id()  # by the RTPS specification
    peers = "".join(
        f"<locator><udpv4><address>127.0.0.1</address><port>{first + 2 * k}</port>"
        "</udpv4></locator>"
        for k in range(DEFAULT_REACH, processes + SPARE)
    )
    profile = scratch / "discovery.xml"
    profile.write_text(
        '<profiles xmlns="http://www.eprosima.com/XMLSchemas/fastRTPS_Profiles">'
        '<participant profile_name="large_fleet" is_default_profile="true">'
        f"<rtps><builtin><initialPeersList>{peers}</initialPeersList></builtin>"
        "<propertiesPolicy><properties><property>"
        "<name>fastdds.type_propagation</name><value>disabled</value>"
        "</property></properties></propertiesPolicy></rtps></participant></profiles>"
    )
    # Fast DDS 3, from Kilted on, renamed the variable, and warns in every process of the old one.
    os.environ[_PROFILE_NAMES[middleware.FAST_DDS_3]] = str(profile)


def domain_id() -> int:
    text = os.environ.get("ROS_DOMAIN_ID") or "0"
    if not text.isdecimal() or int(text) > 232:
        raise ScenarioError(f"must be a number from 0 to 232, not {text!r}", "ROS_DOMAIN_ID")
    return int(text)


@contextmanager
def ros_context() -> Iterator[Context]:
    domain_id()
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
        (name, node.create_subscription(kind, topic.of(name).name, _ignore, qos(topic.need)))
        for name in scenario.mission.names
        for kind, topic in ((PoseStamped, topics.POSE), (TwistStamped, topics.CMD_VEL))
    ]
    time.sleep(topics.DISCOVERY_TIME)
    live = sorted({name for name, ear in ears if ear.handle.take_message(ear.msg_type, True)})
    node.destroy_node()
    if live:
        cause = (
            f"{', '.join(live)} already live in ROS domain {context.get_domain_id()}; stop that "
            "fleet, or set another ROS_DOMAIN_ID"
        )
        raise ScenarioError(cause, "agents", scenario.path or "")


def _ignore(_: object) -> None:
    """rclpy reads a callback's signature, and on Python 3.10 a built-in may have none."""
