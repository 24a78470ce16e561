"""Find the drones on the graph, and hear what their agents and vehicles say of themselves."""

import time
from collections.abc import Sequence
from functools import partial
from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus
from rclpy.context import Context
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node

from uav_coverage import topics
from uav_coverage.ros.node import qos

Reports = dict[str, dict[str, str]]


def drones_known_to(node: Node) -> set[str]:
    """Return every drone that anyone publishes, or expects, a status for.

    A monitor expects all of its scenario's, so with one running a missing drone is named too.
    """
    live = {topic for topic, _ in node.get_topic_names_and_types()}
    owners = {topic.split("/")[1] for topic in live}
    return {n for n in owners if {topics.STATUS.of(n).name, topics.POSE.of(n).name} <= live}


def nobody_found(context: Context) -> str:
    return f"No drone was found in ROS domain {context.get_domain_id()}."


def discover(context: Context, timeout: float) -> list[str]:
    """Return the drones on the graph, waiting up to `timeout` for a first one."""
    node = Node("finder", namespace=topics.FLEET, context=context, start_parameter_services=False)
    deadline = time.monotonic() + timeout
    time.sleep(min(topics.DISCOVERY_TIME, timeout))
    while not (names := drones_known_to(node)) and time.monotonic() < deadline:
        time.sleep(0.1)
    node.destroy_node()
    return sorted(names)


def survey(context: Context, names: Sequence[str], timeout: float) -> tuple[Reports, Reports]:
    """Return the values of each vehicle's state and of each agent's status, as far as heard."""
    node = Node("checker", namespace=topics.FLEET, context=context, start_parameter_services=False)
    vehicles: Reports = {}
    agents: Reports = {}

    def keep(reports: Reports, name: str, message: Any) -> None:
        reports[name] = {"reason": message.message} | {p.key: p.value for p in message.values}

    for name in names:
        for topic, reports in ((topics.VEHICLE_STATE, vehicles), (topics.STATUS, agents)):
            callback = partial(keep, reports, name)
            node.create_subscription(
                DiagnosticStatus, topic.of(name).name, callback, qos(topic.need)
            )
    executor, deadline = SingleThreadedExecutor(context=context), time.monotonic() + timeout
    executor.add_node(node)
    while time.monotonic() < deadline and len(vehicles) + len(agents) < 2 * len(names):
        executor.spin_once(timeout_sec=0.1)
    executor.shutdown()
    node.destroy_node()
    return vehicles, agents
