"""What a vehicle may do, and what the safety filter assumes of it."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    """In metres, seconds and radians. The defaults suit an outdoor PX4 multirotor."""

    speed: float = 8.0
    climb: float = 3.0
    descent: float = 1.5
    yaw_rate: float = 0.8
    separation: float = 5.0
    response_time: float = 0.8
    braking: float = 3.0
    max_delay: float = 0.3
    keep_clear: float = 60.0
    battery_reserve: float = 0.25
