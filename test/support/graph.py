"""A real rclpy node that watches and prods the graph, in a ROS domain of its own."""

import itertools
import math
import os
from contextlib import ExitStack

import pytest

pytest.importorskip("rclpy", reason="ROS 2 is not installed")

import rclpy
from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from geometry_msgs.msg import PoseStamped
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile, qos_profile_sensor_data
from rclpy.signals import SignalHandlerOptions
from std_msgs.msg import Float64
from std_srvs.srv import Trigger

from support.processes import COMMAND, Program, wait_until
from support.scenarios import box, keys
from uav_coverage.launcher.node_list import NodeSpec
from uav_coverage.launcher.processes import command_line

# A domain for each test, so that what one leaves in discovery cannot reach the next.
_domains = (20 + (os.getpid() + k) % 50 for k in itertools.count())


def latched(depth=1):
    return QoSProfile(depth=depth, durability=DurabilityPolicy.TRANSIENT_LOCAL)


def small_site(count, **more):
    """Quick vehicles on a small site, so that a test in real time is short."""
    limits = {"speed": 6, "climb": 4, "descent": 4, "yaw_rate": 2, "separation": 2, "braking": 8}
    return keys(
        *[(6 + 5 * k, 6, 0, 0) for k in range(count)],
        region={"polygon": box(0, 0, 60, 30)},
        altitude={"min": 3, "max": 12},
        camera={"polygon": box(-2.5, -2.5, 2.5, 2.5)},
        limits=limits | {"response_time": 0.2, "max_delay": 0.1, "keep_clear": 4},
        simulation={"lag": 0.15},
        **more,
    )


class Graph(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.folder, self.domain = folder, next(_domains)
        context = rclpy.Context()
        rclpy.init(
            args=[],
            context=context,
            domain_id=self.domain,
            signal_handler_options=SignalHandlerOptions.NO,
        )
        self.callback(rclpy.shutdown, context=context, uninstall_handlers=False)
        self.node = rclpy.create_node("test", context=context)
        self.callback(self.node.destroy_node)
        self._executor = SingleThreadedExecutor(context=context)
        self._executor.add_node(self.node)
        self._heard = {}

    def start(self, command, **environment):
        program = Program(command, self.folder, ROS_DOMAIN_ID=str(self.domain), **environment)
        return self.enter_context(program)

    def command(self, *arguments, **environment):
        return self.start([*COMMAND, *arguments], **environment)

    def start_node(self, kind, scenario, namespace="coverage", **parameters):
        spec = NodeSpec(kind, namespace, {"scenario": str(scenario), **parameters})
        return self.start(command_line(spec))

    def heard(self, kind, topic, qos=qos_profile_sensor_data):
        """Return the growing list of a topic's messages."""
        if topic not in self._heard:
            self._heard[topic] = []
            self.node.create_subscription(kind, topic, self._heard[topic].append, qos)
        return self._heard[topic]

    def until(self, condition, what, timeout=60.0):
        return wait_until(condition, what, timeout, lambda: self._executor.spin_once(0.05))

    def fresh(self, kind, topic, count=1):
        messages = self.heard(kind, topic)
        target = len(messages) + count
        self.until(lambda: len(messages) >= target, f"messages on {topic}")
        return messages[target - count :]

    def call(self, service):
        client = self.node.create_client(Trigger, service)
        self.until(client.service_is_ready, service)
        reply = client.call_async(Trigger.Request())
        self.until(reply.done, f"the reply of {service}")
        self.node.destroy_client(client)
        return reply.result()

    def status(self, name):
        statuses = self.heard(DiagnosticStatus, f"/{name}/status", latched())
        return {pair.key: pair.value for pair in statuses[-1].values} if statuses else {}

    def until_phase(self, phase, *names, timeout=60.0):
        def phases():
            return [self.status(name).get("phase") for name in names]

        self.until(lambda: set(phases()) == {phase}, lambda: f"{phase}, not {phases()}", timeout)

    def position(self, name):
        poses = self.heard(PoseStamped, f"/{name}/pose")
        point = (poses or self.fresh(PoseStamped, f"/{name}/pose"))[-1].pose.position
        return point.x, point.y, point.z

    def yaw(self, name):
        turn = self.fresh(PoseStamped, f"/{name}/pose")[0].pose.orientation
        return 2 * math.atan2(turn.z, turn.w)

    def objective(self):
        values = self.heard(Float64, "/coverage/objective")
        return values[-1].data if values else 0.0

    def until_diagnostic(self, source, text):
        arrays = self.heard(DiagnosticArray, "/diagnostics", 100)
        self.until(
            lambda: any(source in s.name and text in s.message for a in arrays for s in a.status),
            f"{source} to report {text!r}",
        )
