"""The tracker in front of a model of PX4's velocity loop, which overshoots after a turn."""

import cmath
import math
from collections import deque
from statistics import fmean

import pytest

from support.scenarios import keys
from uav_coverage import load_scenario
from uav_coverage.geometry.types import Command, Pose
from uav_coverage.px4.tracking import Tracker

KP, KI, KD = 1.8, 0.4, 0.2  # PX4's defaults for MPC_XY_VEL_*_ACC
TILT_LAG, STEP, MOST_ACCELERATION = 0.3, 0.05, 9.8


def racetrack(limits, drag, turn=4):
    """Return the speeds and the setpoints at full speed, with 8 s to each leg and its U-turn."""
    tracker, late, speeds, setpoints = Tracker(limits), deque([0j] * 2), [], []
    place = velocity = thrust = integral = 0j
    for tick in range(1200):
        turns, since = divmod(tick * STEP, 8)
        leg = cmath.rect(limits.speed, (turns + min(since / turn, 1)) * math.pi)
        pose, flown = Pose(place.real, place.imag, 20, 0), (velocity.real, velocity.imag, 0)
        sent = tracker.setpoint(Command(leg.real, leg.imag), pose, flown, STEP)
        late.append(complex(sent.vx, sent.vy))
        error = late.popleft() - velocity
        asked = KP * error + integral - KD * (thrust - drag * velocity)
        given = asked * MOST_ACCELERATION / max(abs(asked), MOST_ACCELERATION)
        integral += KI * (error - 2 / KP * (asked - given)) * STEP
        thrust += (given - thrust) * STEP / TILT_LAG
        velocity += (thrust - drag * velocity) * STEP
        place += velocity * STEP
        speeds.append(abs(velocity))
        setpoints.append(abs(late[-1]))
    return speeds, setpoints


@pytest.mark.parametrize("drag", [0.05, 0.15, 1.0])
def test_the_vehicle_comes_near_the_speed_limit_and_never_passes_it(drag):
    limits = load_scenario(keys((10, 10, 0, 0))).mission.limits
    speeds, setpoints = racetrack(limits, drag)
    assert 0.8 * limits.speed < max(speeds) < limits.speed
    assert max(setpoints) <= limits.speed + 1e-9


@pytest.mark.parametrize("turn", [2, 3, 4, 6])
def test_a_vehicle_that_overshoots_its_turns_is_given_more_room_and_stays_fast(turn):
    limits = load_scenario(keys((10, 10, 0, 0))).mission.limits
    later = racetrack(limits, 0.05, turn)[0][600:]
    assert 0.9 * limits.speed < fmean(later) < max(later) < 0.955 * limits.speed


@pytest.mark.parametrize("way", [-1, 1])
def test_a_manoeuvre_does_not_carry_the_vehicle_past_a_vertical_limit(way):
    """While it brakes from full speed, PX4's quadrotor sinks up to 0.3 m/s faster than told."""
    limits = load_scenario(keys((10, 10, 0, 0), limits={"climb": 1.5})).mission.limits
    tracker, late, z, climb, rates = Tracker(limits), deque([0.0] * 2), 50.0, 0.0, []
    for _ in range(100):
        sent = tracker.setpoint(Command(vz=9 * way), Pose(0, 0, z, 0), (0, 0, climb), STEP)
        late.append(sent.vz)
        climb += (late.popleft() + 0.3 * way - climb) * STEP / 0.25
        z += climb * STEP
        rates.append(climb * way)
    assert 1.3 < max(map(fmean, zip(*(rates[k:] for k in range(20)), strict=False))) < 1.47
