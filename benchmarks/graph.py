"""The load of a real ROS graph: `uav-coverage run` on the workload's fleet, under `law: field`."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import psutil
import yaml
from geometry_msgs.msg import TwistStamped
from rclpy.node import Node
from rclpy.qos import QoSProfile, ReliabilityPolicy

from benchmarks import workload
from uav_coverage.launcher.isolation import ros_context, stay_on_localhost

WINDOW = 20.0  # s, from five seconds after the start, while every drone still searches and moves
DOMAIN = "88"


class Load(NamedTuple):
    on_time: float  # share of commands sent within 1.5 periods of the one before
    cpu: float  # the median agent's share of one core
    stolen: float  # share of the time that a virtual machine's host gave to others


def load_on(count: int) -> Load:
    keys = workload.fleet(count, "field")
    os.environ["ROS_DOMAIN_ID"] = DOMAIN
    with tempfile.TemporaryDirectory() as folder:
        path, log = Path(folder, "fleet.yaml"), Path(folder, "log.txt")
        path.write_text(yaml.safe_dump(keys))
        stay_on_localhost(Path(folder), 1)  # it starts first, so every later process finds it
        with ros_context() as context, log.open("w") as output:
            node, depth = (
                Node("bench", context=context),
                QoSProfile(depth=2000, reliability=ReliabilityPolicy.BEST_EFFORT),
            )
            ears = [
                node.create_subscription(TwistStamped, f"/{a['name']}/cmd_vel", print, depth)
                for a in keys["agents"]
            ]
            command = [sys.executable, "-m", "uav_coverage", "run", path, "--out", folder]
            run = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=output)
            try:
                while "flying" not in log.read_text():
                    assert run.poll() is None, log.read_text()
                    time.sleep(0.5)
                time.sleep(5)
                agents = [child for child in run.children() if "agent" in child.cmdline()]
                began, before = time.time(), [sum(agent.cpu_times()[:2]) for agent in agents]
                stolen = psutil.cpu_times_percent(WINDOW).steal / 100
                used = np.subtract([sum(agent.cpu_times()[:2]) for agent in agents], before)
                stamps = [_stamps(ear, began, began + WINDOW) for ear in ears]
            finally:
                run.send_signal(signal.SIGINT)
                run.wait(120)
            node.destroy_node()
    # A command that never came is late too.
    punctual = sum((np.diff(times) <= 0.15).sum() for times in stamps)
    due = sum(max(len(times) - 1, WINDOW * 10 - 1) for times in stamps)
    return Load(punctual / due, float(np.median(used)) / WINDOW, stolen)


def _stamps(ear, began: float, ended: float) -> np.ndarray:
    """Return when each command arrived."""
    times = []
    while taken := ear.handle.take_message(TwistStamped, True):
        times.append(taken[1]["received_timestamp"] / 1e9)
    return np.array([time for time in times if began <= time <= ended])
