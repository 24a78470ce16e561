"""Poses that vehicles stamp at their own moments, turned into frames of the whole fleet."""

import math
from collections import deque
from collections.abc import Iterator

from uav_coverage.fleet.peers import POSE_TIMEOUT
from uav_coverage.geometry.types import Pose, wrap_angle
from uav_coverage.px4.clock_offset import ClockOffset

Track = deque[tuple[float, Pose]]


class Tracks:
    """Frames are interpolated between stamps, so a late message cannot invent or hide a speed."""

    def __init__(self, period: float, simulated_time: bool) -> None:
        self._period, self._simulated_time = period, simulated_time
        self._tracks: dict[str, Track] = {}
        self._offsets: dict[str, ClockOffset] = {}
        self._next = -math.inf

    def add(self, name: str, pose: Pose, stamp: float, arrived: float) -> None:
        """The stamp is on the vehicle's clock, which need not agree with any other."""
        if name not in self._tracks:
            self._tracks[name], self._offsets[name] = deque(), ClockOffset(self._simulated_time)
        track, time = self._tracks[name], self._offsets[name].local(stamp, arrived)
        while track and track[-1][0] >= time:
            track.pop()
        track.append((time, pose))
        while time - track[0][0] > 3 * POSE_TIMEOUT:
            track.popleft()

    def frames(self) -> Iterator[tuple[float, dict[str, Pose]]]:
        """Yield each new frame that every vehicle has passed, but for those that are silent."""
        ends = [track[-1][0] for track in self._tracks.values()]
        if not ends:
            return
        horizon = min(end for end in ends if max(ends) - end < POSE_TIMEOUT)
        if horizon - self._next > 2 * POSE_TIMEOUT:
            self._next = horizon
        while (time := self._next) <= horizon:
            self._next += self._period
            poses = {n: pose for n, track in self._tracks.items() if (pose := _at(track, time))}
            if poses:
                yield time, poses


def _at(track: Track, time: float) -> Pose | None:
    """Return the pose at that time, if the track has one, and forget what came before."""
    while len(track) > 1 and track[1][0] <= time:
        track.popleft()
    began, first = track[0]
    if began == time:
        return first
    if began > time or len(track) == 1 or track[1][0] - began > POSE_TIMEOUT:
        return None
    ended, second = track[1]
    share = (time - began) / (ended - began)
    x, y, z = (a + (b - a) * share for a, b in zip(first[:3], second[:3], strict=True))
    return Pose(x, y, z, wrap_angle(first.yaw + wrap_angle(second.yaw - first.yaw) * share))
