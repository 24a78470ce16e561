"""Yaw to and from quaternions, in ROS's order: x, y, z, w."""

import math

from uav_coverage.geometry.types import wrap_angle

Quaternion = tuple[float, float, float, float]

try:
    from tf_transformations import euler_from_quaternion, quaternion_from_euler
except (ImportError, AttributeError):  # it has no wheel, and old ones fail on NumPy 2
    from transforms3d.euler import euler2quat, quat2euler  # these put w first

    def quaternion_from_euler(roll: float, pitch: float, yaw: float) -> Quaternion:
        w, x, y, z = euler2quat(roll, pitch, yaw)
        return x, y, z, w

    def euler_from_quaternion(quaternion: Quaternion) -> tuple[float, float, float]:
        x, y, z, w = quaternion
        roll, pitch, yaw = quat2euler((w, x, y, z))
        return roll, pitch, yaw


def quaternion_of(yaw: float) -> Quaternion:
    x, y, z, w = map(float, quaternion_from_euler(0.0, 0.0, yaw))
    return x, y, z, w


def yaw_of(quaternion: Quaternion) -> float:
    x, y, z, w = quaternion
    if x == y == 0:  # a pure yaw, as our own vehicles send, is read hundreds of times a second
        return wrap_angle(2 * math.atan2(z, w))
    return float(euler_from_quaternion(quaternion)[2])
