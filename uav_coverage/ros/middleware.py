"""What differs between ROS 2's distributions, and between the middlewares under them."""

import os
import time

import rclpy
from rclpy.utilities import get_rmw_implementation_identifier

from uav_coverage.geometry.types import clamp

try:
    from rclpy import event_handler as events
except ImportError:
    from rclpy import qos_event as events

#: Humble has no ROS_AUTOMATIC_DISCOVERY_RANGE. It came in Iron, with that module's new name.
HUMBLE = events.__name__ == "rclpy.qos_event"
#: Fast DDS 3 came in Kilted, with this class.
FAST_DDS_3 = hasattr(rclpy, "InitContextManager")

__all__ = ["FAST_DDS_3", "HUMBLE", "events", "name", "stamps_arrivals", "waited"]


def name() -> str:
    return os.environ.get("RMW_IMPLEMENTATION") or str(get_rmw_implementation_identifier())


def stamps_arrivals() -> bool:
    """Cyclone DDS gives the moment at which a message is read, or nothing, for its arrival."""
    return "fastrtps" in name()


def waited(arrival_ns: int | None, interval: float) -> float:
    """Return how long a message lay in an inbox that was last emptied `interval` seconds ago.

    In doubt it came just after that. The stamp is on the wall clock, which may jump.
    """
    return clamp((time.time_ns() - arrival_ns) / 1e9, 0.0, interval) if arrival_ns else interval
