"""A position loop round the integrated command, since PX4 drifts under a velocity command alone."""

import math

from uav_coverage.flight.limits import Limits
from uav_coverage.geometry.types import Command, Pose, clamp

GAIN = 1.0  # 1/s; with PX4's lag the loop's damping ratio is about 0.6
# The reference responds as PX4 does, s, so that the loop fights drift and not the lag.
HORIZONTAL_LAG, VERTICAL_LAG = 0.65, 0.25
# Shares of the speed limits that are aimed at. PX4 overshoots by up to 0.1 m/s vertically.
HEADROOM, VERTICAL_HEADROOM = 0.925, 0.85
YAW_HEADROOM = 0.75  # while its tilt changes, an x500 turns 0.1 rad/s faster than it is told
# After a turn PX4's integrator carries a sleek vehicle 10% past its setpoint, and leaves one with
# much drag short of it. So the setpoint's bound moves against the speed that is about to be flown.
GOVERNOR_GAIN, FORESIGHT, SMOOTHING = 1.5, 0.5, 0.2  # a ratio, s and s
# A vehicle that still passes this share of the limit is aimed lower for a while: by what it has
# gained on that speed, in m/s for each metre, and by no more than the last share.
TOO_FAST, CAUTION_GAIN, CAUTION_TIME, MOST_CAUTION = 0.95, 3.0, 120.0, 0.1
# While it brakes hard it also sinks faster than it is told, so the vertical bounds give way too.
VERTICAL_GOVERNOR_GAIN = 1.5
LEASH = 1.5  # m; the reference never gets further from the vehicle, so nothing winds up
JUMP = 1.0  # m of unexplained motion in one tick that can only be the estimator's


class Tracker:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._last: Pose | None = None
        self._error, self._velocity = 0j, 0j
        self._height_error, self._climb = 0.0, 0.0
        self._recent_speed = self._caution = 0.0

    def anchor(self) -> None:
        """Take the next pose as the reference, wherever it is."""
        self._last, self._error, self._height_error = None, 0j, 0.0

    def expect_jump(self) -> None:
        """Move the reference along with the next pose, so that the vehicle itself stays put."""
        self._last = None

    def setpoint(
        self, command: Command, pose: Pose | None, velocity: tuple[float, float, float], dt: float
    ) -> Command:
        """Return the command with its correction, within the limits. No pose, no correction."""
        limits = self._limits
        speed = HEADROOM * limits.speed
        down, up = -VERTICAL_HEADROOM * limits.descent, VERTICAL_HEADROOM * limits.climb
        wanted, vz = _within(complex(command.vx, command.vy), speed), clamp(command.vz, down, up)
        self._velocity += (wanted - self._velocity) * -math.expm1(-dt / HORIZONTAL_LAG)
        self._climb += (vz - self._climb) * -math.expm1(-dt / VERTICAL_LAG)
        explained = JUMP + math.hypot(*velocity) * (dt + 0.2)
        if not pose:
            self.anchor()
        elif self._last and math.dist(pose[:3], self._last[:3]) < explained:
            self._error = _within(
                self._error + self._velocity * dt - (pose.xy - self._last.xy), LEASH
            )
            rise = self._climb * dt - (pose.z - self._last.z)
            self._height_error = clamp(self._height_error + rise, -LEASH, LEASH)
        self._last = pose

        wanted = _within(wanted + GAIN * self._error, self._governed(velocity, dt))
        down = min(down + VERTICAL_GOVERNOR_GAIN * max(down - velocity[2], 0.0), 0.0)
        up = max(up - VERTICAL_GOVERNOR_GAIN * max(velocity[2] - up, 0.0), 0.0)
        vz = clamp(vz + GAIN * self._height_error, down, up)
        turn = YAW_HEADROOM * limits.yaw_rate
        yaw_rate = clamp(command.yaw_rate, -turn, turn)
        return Command(wanted.real, wanted.imag, vz, yaw_rate)

    def _governed(self, velocity: tuple[float, float, float], dt: float) -> float:
        """Return the highest horizontal setpoint that keeps the vehicle itself within the limit."""
        flown, limit = math.hypot(*velocity[:2]), self._limits.speed
        coming = flown + FORESIGHT * max(flown - self._recent_speed, 0.0) / SMOOTHING
        self._recent_speed += (flown - self._recent_speed) * -math.expm1(-dt / SMOOTHING)
        self._caution += CAUTION_GAIN * max(flown - TOO_FAST * limit, 0.0) * dt
        self._caution = min(self._caution * math.exp(-dt / CAUTION_TIME), MOST_CAUTION * limit)
        aim = HEADROOM * limit - self._caution
        return clamp(aim + GOVERNOR_GAIN * (aim - coming), 0.0, limit)


def _within(vector: complex, length: float) -> complex:
    return vector if abs(vector) <= length else vector * length / abs(vector)
