"""Sweep a track at full speed, with the broom across it."""

import cmath
import math

import numpy as np

from uav_coverage.flight.airspace import Room
from uav_coverage.flight.limits import Limits
from uav_coverage.flight.navigator import Waypoint, turning_time
from uav_coverage.flight.safety_filter import HEADROOM
from uav_coverage.geometry.types import Pose, clamp
from uav_coverage.laws.patrol.broom import Broom
from uav_coverage.laws.patrol.track import Track

LEAD = 1.5  # response times by which the point that it aims at is ahead
SMOOTHING = 0.12  # of the broom's width; a wiggle shorter than twice this does not turn it
BLOCKED_TIME = 3.0  # s without progress, after which it aims ever further along the track


class Follower:
    def __init__(self, broom: Broom, limits: Limits, period: float, room: Room) -> None:
        self._broom, self._room, self._period = broom, room, period
        self.speed = HEADROOM * limits.speed
        self._lead = self.speed * (LEAD * limits.response_time + 2 * period)
        turn, span = self.speed * turning_time(limits, period), SMOOTHING * broom.width
        self._ahead = np.array([0.0, self._lead, turn - span, turn + span])
        self._near = 2 * self._lead + broom.width / 4
        self.track: Track | None = None
        #: How far along the track it is, or will be once it gets there.
        self.along = 0.0
        #: The share of the speed limit to fly at, and how far to one side of the track.
        self.pace, self.aside = 1.0, 0j
        self._progressed = -math.inf

    def follow(self, track: Track, along: float, now: float) -> None:
        self.track, self.along, self._progressed = track, along, now
        self.pace, self.aside = 1.0, 0j

    def off_track(self, pose: Pose) -> float:
        here = self.track.point(self.along) + self.aside if self.track else self._broom.centre(pose)
        return abs(here - self._broom.centre(pose))

    def steer(self, pose: Pose, now: float, height: float) -> Waypoint:
        centre = self._broom.centre(pose)
        points = self.track.at(self.along + self._ahead).tolist() if self.track else [centre] * 4
        here, aim, before, after = points
        joining = abs(here - centre) > self._near
        if aim != here:
            passed = ((centre - self.aside - here) / (aim - here)).real * abs(aim - here)
            step = self.speed * self._period
            if passed > step / 10 and not joining:
                self.along, self._progressed = self.along + min(passed, 3 * step), now
            elif joining and abs(here - centre) > self._broom.width + self._near:
                self._progressed = now
            elif now - self._progressed > BLOCKED_TIME + self._broom.width / self.speed * joining:
                self.along += step / 2
        way = aim - centre if joining else after - before
        yaw = self._broom.yaw(cmath.phase(way), pose.yaw) if way else pose.yaw
        spot = aim + self.aside - (centre - pose.xy)
        if not self._room.allows(spot):
            spot = complex(self._room.nearest(np.array([spot]))[0])
        speed = self.speed * self.pace * clamp(2 * abs(spot - pose.xy) / self._lead, 0.0, 1.0)
        return Waypoint(
            Pose(spot.real, spot.imag, height, yaw),
            speed,
            self._broom.top - (self._broom.height - height),
        )
