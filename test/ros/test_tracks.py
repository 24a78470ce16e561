"""Frames follow the stamps of the poses, whatever the clocks and the delays."""

import math

import numpy as np
import pytest

from uav_coverage.geometry.types import Pose, wrap_angle
from uav_coverage.ros.tracks import Tracks


def record(tracks, messages):
    frames = []
    for message in sorted(messages, key=lambda message: message[-1]):
        tracks.add(*message)
        frames += tracks.frames()
    return frames


def flight(name, stamp, times, delays=None):
    """At 8 m/s and 0.8 rad/s."""
    arrivals = np.maximum.accumulate(times + (0 if delays is None else delays))
    return [
        (name, Pose(8 * t, 0, 20, wrap_angle(0.8 * t)), stamp(t), arrived)
        for t, arrived in zip(times, arrivals, strict=True)
    ]


@pytest.mark.parametrize(("offset", "simulated_time"), [(0, True), (1.7e9, False), (-90, False)])
def test_late_messages_do_not_change_a_speed(offset, simulated_time):
    times, delays = np.arange(100, 130, 0.07), np.random.default_rng(1).uniform(0, 0.4, 429)
    delays[np.arange(429) % 30 < 7] = 0  # now and then the network is quick
    messages = flight("a", lambda t: t + offset, times, delays)
    frames = record(Tracks(0.1, simulated_time), messages + flight("b", float, times + 0.03))[1:]
    assert len(frames) > 290
    for time, poses in frames:
        assert poses["a"] == pytest.approx((8 * time, 0, 20, wrap_angle(0.8 * time)), abs=1e-4)
        assert poses["b"].x == pytest.approx(8 * time)


def test_a_silent_vehicle_leaves_the_frames_and_the_others_lose_none():
    times = np.arange(0, 20, 0.05)
    gone = flight("b", float, times[(times < 5) | (times > 15)])
    frames = record(Tracks(0.1, False), flight("a", float, times) + gone)
    assert np.diff([time for time, _ in frames]) == pytest.approx(0.1)
    assert all(("b" in poses) == (not 5 < t < 15) for t, poses in frames if 0.2 < t % 5 < 4.8)


@pytest.mark.parametrize("stamp", [lambda t: 0.0, lambda t: math.fmod(t, 6)])
def test_a_vehicle_that_does_not_stamp_or_whose_clock_restarts_is_recorded(stamp):
    frames = record(Tracks(0.1, False), flight("a", stamp, np.arange(0, 10, 0.05)))
    assert len(frames) == 100
    assert [poses["a"].x for _, poses in frames] == pytest.approx([8 * t for t, _ in frames])
