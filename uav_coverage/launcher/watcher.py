"""`uav-coverage watch`: the live map's node, in this process."""

import socket
from contextlib import ExitStack

from rclpy.executors import SingleThreadedExecutor

from uav_coverage import topics
from uav_coverage.launcher.isolation import ros_context
from uav_coverage.launcher.runner import SHUTDOWN_TIME
from uav_coverage.ros.web_node import WebNode
from uav_coverage.scenario.model import Scenario
from uav_coverage.stopping import Stop, exit_if_stuck


def watch_fleet(scenario: Scenario, listener: socket.socket, sim_time: bool, stop: Stop) -> None:
    clock = ["--ros-args", "-p", f"use_sim_time:={sim_time}"]
    with ExitStack() as last, ros_context() as context:
        node = WebNode(scenario, listener, context=context, namespace=topics.FLEET, cli_args=clock)
        executor = SingleThreadedExecutor(context=context)
        executor.add_node(node)
        while not stop.requested:
            executor.spin_once()
        stop.ignore_more()
        node.close()
        last.enter_context(exit_if_stuck(SHUTDOWN_TIME, 0))
        executor.shutdown()
        node.destroy_node()
