"""Between `map` (east-north-up, yaw from east) and PX4 (north-east-down, heading from north)."""

import math
from typing import NamedTuple

from uav_coverage.geometry.types import Command, Pose, wrap_angle
from uav_coverage.scenario.geodesy import Origin


class GlobalPosition(NamedTuple):
    latitude_deg: float
    longitude_deg: float
    above_sea: float
    above_home: float
    heading_deg: float  # clockwise from north
    velocity_ned: tuple[float, float, float]


def pose_in_map(position: GlobalPosition, origin: Origin) -> Pose:
    """Each vehicle's local frame has an origin of its own, so only the global position will do.

    Without `origin.altitude` every pad is taken to lie on the ground plane.
    """
    spot = complex(origin.to_map(position.latitude_deg, position.longitude_deg)[0])
    z = position.above_home if origin.altitude is None else position.above_sea - origin.altitude
    return Pose(spot.real, spot.imag, z, wrap_angle(math.radians(90 - position.heading_deg)))


def velocity_in_map(position: GlobalPosition) -> tuple[float, float, float]:
    north, east, down = position.velocity_ned
    return east, north, -down


def command_ned(command: Command) -> tuple[float, float, float, float]:
    """Return the velocity north, east and down, and the clockwise yaw rate."""
    return command.vy, command.vx, -command.vz, -command.yaw_rate
