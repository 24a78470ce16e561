"""How long a drone can stay, from how its charge falls and from the way home."""

import math
from collections import deque
from itertools import pairwise

import numpy as np

from uav_coverage.fleet.mission import Mission
from uav_coverage.flight.ground_clearance import RESERVE
from uav_coverage.geometry.types import Pose

LANDING_CHARGE = 0.10
# An autopilot tells the charge in whole percent, so a rate needs a fall of several.
TOLD_TO, LEAST_FALL = 0.01, 0.03
RECENT = 120.0  # s; wind, or the end of a battery, can make the charge fall faster than it has
STRETCHES = 48  # into which a leg over terrain is cut
CRUISE = 0.85  # share of the speed limits that a drone makes good
# s for the slow end of a landing, and for waiting its turn at the pads.
LAST_METRES, QUEUE = 12.0, 25.0


def flight_time(mission: Mission, start: Pose, end: Pose) -> float:
    """Return about how long the real route takes. Below the band it is straight up or down."""
    limits = mission.limits
    stops = [start.xy, *mission.airspace.room_at(start.xy).route(start.xy, end.xy)]
    way = sum(abs(b - a) for a, b in pairwise(stops))
    cruise = way / limits.speed if not mission.terrain else _over_hills(mission, stops)
    floor = max(drone.sensor.band.min for drone in mission.drones)
    rate = limits.climb if end.z > start.z else limits.descent
    low, high = sorted((start.z, end.z))
    straight = (min(high, floor) - min(low, floor)) / rate
    return (straight + max(cruise, (high - low) / rate - straight)) / CRUISE


def _over_hills(mission: Mission, stops: list[complex]) -> float:
    """On a steep stretch it is the climb or the descent that takes the time."""
    assert mission.terrain
    limits = mission.limits
    points = np.concatenate([np.linspace(a, b, STRETCHES) for a, b in pairwise(stops)])
    rises = np.diff(mission.terrain.height(points))
    vertical = np.maximum(rises / limits.climb, -rises / limits.descent) / RESERVE
    return float(np.maximum(np.abs(np.diff(points)) / limits.speed, vertical).sum())


def charge_to_leave(mission: Mission, drain: float, way_home: float) -> float:
    """Return the charge at which a drone must set out on a flight of `way_home` seconds."""
    landing = LANDING_CHARGE + drain * (way_home + LAST_METRES + QUEUE)
    return max(mission.limits.battery_reserve, landing)


class Endurance:
    def __init__(self, mission: Mission, own: int) -> None:
        self._mission, self._pad = mission, mission.drones[own].pose._replace(z=0.0)
        self._first: tuple[float, float] | None = None  # time and charge, in this sortie
        self._recent: deque[tuple[float, float]] = deque()
        self.charge: float | None = None
        #: Share of a charge used in each second of flight, once it is known.
        self.drain: float | None = None

    def observe(self, charge: float | None, flying: bool, now: float) -> None:
        self.charge = charge
        if charge is None or not flying:
            self._first = None
            self._recent.clear()
            return
        self._first = self._first or (now, charge)
        self._recent.append((now, charge))
        while now - self._recent[0][0] > RECENT:
            self._recent.popleft()
        falls = [(then - charge, now - time) for time, then in (self._first, self._recent[0])]
        if falls[0][0] >= LEAST_FALL and falls[1][1] > 0:
            self.drain = max(falls[0][0] / falls[0][1], (falls[1][0] - TOLD_TO) / falls[1][1])

    def time_left(self, pose: Pose) -> float:
        """Return the seconds until it must leave for its pad."""
        if self.charge is None or not self.drain:
            return math.inf
        needed = charge_to_leave(
            self._mission, self.drain, flight_time(self._mission, pose, self._pad)
        )
        return (self.charge - needed) / self.drain
