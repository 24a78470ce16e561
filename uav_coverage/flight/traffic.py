"""Other drones, as the safety filter and the navigator see them."""

from typing import NamedTuple

from uav_coverage.flight.limits import Limits

# PX4 keeps its last velocity for this long after the setpoints stop. A pose that is older than
# this no longer tells of a drone that obeys the rule.
COAST_TIME = 1.1


class Traffic(NamedTuple):
    """Another drone, or a place where one may be."""

    position: complex
    age: float  # of that position, s
    berth: float = 0.0  # distance to keep beyond the separation
    gives_way: bool = True  # whether it obeys the same rule, and so takes half of the gap


def coasting_distance(limits: Limits) -> float:
    """Return how far a drone can travel after it was last heard, before it stands still."""
    reaction = COAST_TIME + limits.response_time
    return limits.speed * reaction + limits.speed**2 / (2 * limits.braking)
