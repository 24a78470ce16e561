"""Every name on the ROS graph, and how it is delivered. Rosbags use them too, so no ROS here."""

from enum import Enum
from typing import NamedTuple

MAP = "map"
FLEET = "coverage"
#: Seconds after which a new process has found all that were there before it. Fast DDS answers a
#: newcomer once, that answer is often lost, and the next announcement is up to 3 s later.
DISCOVERY_TIME = 4.0


class Delivery(Enum):
    """Whether it is reliable, whether it is latched, and how many messages wait."""

    NEWEST = (False, False, 1)  # a lost message is not worth resending
    BROADCAST = (False, False, 1000)  # many senders, who all repeat themselves
    RELIABLE = (True, False, 10)
    LATCHED = (True, True, 1)
    LATCHED_BY_MANY = (True, True, 100)


class Topic(NamedTuple):
    """`name` holds {} where a drone's name goes.

    Publishers are reliable where `offer` says so, because a default subscriber, such as RViz or
    rosbag2, hears nothing from a best-effort one. Our own subscribers ask only for what they need.
    """

    name: str
    offer: Delivery
    need: Delivery

    def of(self, drone: str) -> "Topic":
        return self._replace(name=self.name.format(drone))


POSE = Topic("/{}/pose", Delivery.RELIABLE, Delivery.NEWEST)
CMD_VEL = Topic("/{}/cmd_vel", Delivery.RELIABLE, Delivery.NEWEST)
VEHICLE_STATE = Topic("/{}/vehicle_state", Delivery.RELIABLE, Delivery.NEWEST)
STATUS = Topic("/{}/status", Delivery.LATCHED, Delivery.LATCHED)
BEACON = Topic(f"/{FLEET}/beacon", Delivery.RELIABLE, Delivery.BROADCAST)
NOTES = Topic(f"/{FLEET}/notes", Delivery.RELIABLE, Delivery.BROADCAST)
AGES = Topic(f"/{FLEET}/ages", Delivery.LATCHED, Delivery.LATCHED)
HOT_SPOTS = Topic(f"/{FLEET}/hot_spots", Delivery.LATCHED, Delivery.LATCHED_BY_MANY)
HOT_SPOT_LEDGER = Topic(f"/{FLEET}/hot_spot_ledger", Delivery.LATCHED, Delivery.LATCHED_BY_MANY)
REMOVE_HOT_SPOT = Topic(f"/{FLEET}/remove_hot_spot", Delivery.RELIABLE, Delivery.RELIABLE)
GROUND_TRUTH = Topic(f"/{FLEET}/ground_truth", Delivery.RELIABLE, Delivery.BROADCAST)
MARKERS = Topic(f"/{FLEET}/markers", Delivery.LATCHED, Delivery.RELIABLE)
DENSITY = Topic(f"/{FLEET}/density", Delivery.LATCHED, Delivery.LATCHED)
OBJECTIVE = Topic(f"/{FLEET}/objective", Delivery.RELIABLE, Delivery.RELIABLE)
COVERED_FRACTION = Topic(f"/{FLEET}/covered_fraction", Delivery.RELIABLE, Delivery.RELIABLE)
DIAGNOSTICS = Topic("/diagnostics", Delivery.RELIABLE, Delivery.BROADCAST)
CLICKED_POINT = Topic("/clicked_point", Delivery.RELIABLE, Delivery.RELIABLE)
CLEAR_HOT_SPOTS = f"/{FLEET}/clear_hot_spots"  # a service


def service(owner: str, order: str) -> str:
    """Return the name of a drone's service, or with FLEET the whole fleet's."""
    return f"/{owner}/{order}"
