"""What a spare flies by until it has taken over: make for the tired drone, and come alongside."""

import math

from uav_coverage.fleet.peers import Peer
from uav_coverage.geometry.types import Pose, clamp, wrap_angle
from uav_coverage.laws.interface import Law, Onboard

# In multiples of the distance that the filter keeps: where it aims, and where it is near enough.
BESIDE, NEAR = 1.4, 2.0
LEVEL, ALIGNED = 0.05, 0.3  # share of the height, and radians
MOVING_TIME = 3.0  # s over which the tired drone is seen to hover or not


class Approach(Law):
    def __init__(self, onboard: Onboard, tired: Peer) -> None:
        super().__init__(onboard)
        self._tired, self._sensor = tired, onboard.mission.drones[onboard.own].sensor
        self._was, self._then, self._moving = tired.pose.xy, -math.inf, False
        self._blocked = False

    def place(self, now: float) -> Pose:
        """Return the pose that it takes over."""
        pose, band = self._tired.pose, self._sensor.band
        return pose._replace(z=clamp(pose.z, band.min, band.max))

    def steer(self, pose: Pose, now: float) -> Pose:
        place, kept = self.place(now), self._onboard.safety.distance_kept
        if now - self._then > MOVING_TIME:
            self._moving, self._was, self._then = abs(place.xy - self._was) > kept, place.xy, now
        off = pose.xy - place.xy
        spot = place.xy + (BESIDE * kept * off / abs(off) if off else 0j)
        return place._replace(x=spot.real, y=spot.imag)

    def give_up(self, pose: Pose, now: float) -> None:
        self._blocked = True

    def arrived(self, pose: Pose, now: float) -> bool:
        """A drone that keeps moving cannot be caught, so its footprint is near enough."""
        place, near = self.place(now), NEAR * self._onboard.safety.distance_kept
        low, high = self._onboard.safety.altitudes
        level = (
            abs(pose.z - clamp(place.z, low, high)) < LEVEL * place.z + self._onboard.safety.noise
        )
        if self._moving:
            return self._blocked or (
                level and abs(pose.xy - place.xy) < near + self._sensor.size(pose.z)
            )
        aligned = abs(wrap_angle(pose.yaw - place.yaw)) < ALIGNED
        return self._blocked or (level and aligned and abs(pose.xy - place.xy) < near)
