"""The nodes as programs: `ros2 run uav_coverage coverage_agent`, or `python -m` this module."""

import faulthandler
import importlib
import os
import sys
from typing import Any

from uav_coverage import requirements
from uav_coverage.stopping import Stop, exit_if_stuck

NODES = {
    "agent": "AgentNode",
    "simulator": "SimulatorNode",
    "monitor": "MonitorNode",
    "recorder": "RecorderNode",
    "px4_bridge": "Px4BridgeNode",
    "clock": "ClockNode",
    "web": "WebNode",
}
LEAVING_TIME = 3  # s; Fast DDS can deadlock when many peers leave at once


def main() -> int:
    """Run the node that this program is named for."""
    return run_node(os.path.basename(sys.argv[0]).removeprefix("coverage_"))


def run_node(kind: str) -> int:
    stop = Stop()
    faulthandler.enable()  # a crash in the middleware would otherwise leave no word of where
    if problem := requirements.unmet():
        print(f"coverage_{kind}: {problem}", file=sys.stderr)
        return 2
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the arrays are small; threads only spin

    import rclpy
    from rclpy.exceptions import ParameterException
    from rclpy.executors import SingleThreadedExecutor
    from rclpy.signals import SignalHandlerOptions

    from uav_coverage.scenario.errors import ScenarioError

    node_type: Any = getattr(importlib.import_module(f"uav_coverage.ros.{kind}_node"), NODES[kind])
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    try:
        node = node_type()
    except (ScenarioError, ParameterException) as error:
        print(f"coverage_{kind}: {error}", file=sys.stderr)
        return 2
    executor = SingleThreadedExecutor()
    executor.add_node(node)
    try:
        while not stop.requested:
            executor.spin_once()  # every node has a timer, so this returns soon
    finally:
        stop.ignore_more()  # `ros2 launch` passes on a Ctrl-C that the terminal has sent too
        node.close()
        with exit_if_stuck(LEAVING_TIME, 0 if stop.requested else 1):
            executor.shutdown()
            node.destroy_node()
            rclpy.shutdown()
    return 0


if __name__ == "__main__":
    sys.exit(run_node(sys.argv.pop(1)))
