"""Prints one drone's pose and its agent's diagnostics as JSON, from inside its namespace."""

import json
import math
import sys

import rclpy
from diagnostic_msgs.msg import DiagnosticArray
from geometry_msgs.msg import PoseStamped

name, problems = sys.argv[1], [""]


def on_pose(message):
    point, turn = message.pose.position, message.pose.orientation
    pose = [point.x, point.y, point.z, 2 * math.atan2(turn.z, turn.w)]
    print(json.dumps({"pose": pose, "problems": problems[-1]}), flush=True)


def on_diagnostics(message):
    problems.extend(s.message for s in message.status if s.name == f"{name}: agent")


rclpy.init()
node = rclpy.create_node(f"onlooker_{name}")
node.create_subscription(PoseStamped, f"/{name}/pose", on_pose, 1)
node.create_subscription(DiagnosticArray, "/diagnostics", on_diagnostics, 10)
rclpy.spin(node)
