"""What the autopilot has said of itself."""

import math
from collections import deque
from enum import IntEnum
from typing import Any, NamedTuple

from pymavlink.dialects.v20 import common as mavlink

from uav_coverage.px4.clock_offset import ClockOffset
from uav_coverage.px4.frames import GlobalPosition
from uav_coverage.px4.link import parameter_value

# PX4 fails safe after 1 s without setpoints, and may go back to Offboard by itself when they
# resume. A break in the link must therefore be noticed in less than that.
LINK_TIMEOUT = 0.9
HEARTBEAT_TIMEOUT = 3.0
POSITION_TIMEOUT = 0.5
FIX_TIMEOUT = 2.5
STEADY_TIME = 2.5  # s that PX4's checks must have passed: they come and go just after it boots
REORDERING = 2.0  # s; no network delivers a message so much later than the next
TEXT_MEMORY = 12.0  # s for which a warning from PX4 is offered as a reason
_UNKNOWN_HEADING = 65535
# SITL's uid is a part of the text SIMULATIONID, plus its system id less one. The vendor id says
# nothing: boards that run Linux give 0, as SITL does.
_SITL_UID = int.from_bytes(b"ONIDLATI", "little")


class Mode(IntEnum):
    """PX4's custom modes, as HEARTBEAT gives them."""

    MANUAL = 0x010000
    ALTITUDE = 0x020000
    POSITION = 0x030000
    TAKEOFF = 0x02040000
    HOLD = 0x03040000
    MISSION = 0x04040000
    RETURN = 0x05040000
    LAND = 0x06040000
    ACRO = 0x050000
    OFFBOARD = 0x060000
    STABILIZED = 0x070000


class Receiver(NamedTuple):
    """One GNSS receiver's latest report."""

    fix_type: int = 0
    satellites: int = 0
    heard: float = -math.inf


class Telemetry:
    def __init__(self, simulated_time: bool = False) -> None:
        self.clock = ClockOffset(simulated_time)
        self.mode = 0
        self.armed = self.killed = False
        self.failsafe = False  # which PX4 1.14 also reports for a mere warning
        self.on_ground = True
        self.position: GlobalPosition | None = None
        self.positioned = self.measured = -math.inf  # when it arrived, and when PX4 estimated it
        self.battery: float | None = None  # share left
        self.resets: int | None = None  # the estimator's count of its jumps
        self.parameters: dict[str, float] = {}
        self.hardware: bool | None = None  # whether it is anything but SITL, once it has said
        self.version = (0, 0, 0)  # as a build with no number gives it too
        self._heard = self.heartbeat_at = -math.inf
        #: When its clock was last seen to have started again.
        self.booted, self._uptime = -math.inf, 0.0
        self._receivers: dict[str, Receiver] = {}
        self._passing_since = math.inf
        self._texts: deque[tuple[float, str]] = deque(maxlen=16)

    @property
    def flying(self) -> bool:
        return self.armed and not self.on_ground

    @property
    def mode_name(self) -> str:
        return next((m.name.capitalize() for m in Mode if m == self.mode), f"mode {self.mode:#x}")

    def linked(self, now: float) -> bool:
        return now - self._heard < LINK_TIMEOUT and now - self.heartbeat_at < HEARTBEAT_TIMEOUT

    def heard_of(self, now: float) -> bool:
        """Whether heartbeats arrive, even if nothing else does yet."""
        return now - self.heartbeat_at < HEARTBEAT_TIMEOUT

    def receiver(self, now: float) -> Receiver:
        """Return the better of the two. The estimator flies on with either."""
        live = (each for each in self._receivers.values() if now - each.heard < FIX_TIMEOUT)
        return max(live, default=Receiver())

    def located(self, now: float) -> bool:
        """PX4 goes on reporting a position for seconds after the fix is lost, as it drifts."""
        fixed: bool = self.receiver(now).fix_type >= mavlink.GPS_FIX_TYPE_3D_FIX
        return fixed and now - self.positioned < POSITION_TIMEOUT

    @property
    def passing(self) -> bool:
        """Whether PX4 could arm in the mode that it is in."""
        return self._passing_since < math.inf

    def would_arm(self, now: float) -> bool:
        return now - self._passing_since >= STEADY_TIME

    def warnings(self, now: float) -> list[str]:
        """Return what PX4 has lately complained of, in its own words."""
        return list(dict.fromkeys(text for time, text in self._texts if now - time < TEXT_MEMORY))

    def hear(self, message: Any, now: float) -> None:
        self._heard = now
        match message.get_type():
            case "HEARTBEAT" if message.autopilot == mavlink.MAV_AUTOPILOT_PX4:
                self.heartbeat_at, self.mode = now, message.custom_mode
                self.armed = bool(message.base_mode & mavlink.MAV_MODE_FLAG_SAFETY_ARMED)
                self.failsafe = message.system_status >= mavlink.MAV_STATE_CRITICAL
                self.killed = message.system_status == mavlink.MAV_STATE_FLIGHT_TERMINATION
            case "GLOBAL_POSITION_INT" if message.hdg != _UNKNOWN_HEADING:
                self._locate(message, now)
            case "GPS_RAW_INT" | "GPS2_RAW" as kind:
                self._receivers[kind] = Receiver(message.fix_type, message.satellites_visible, now)
            case "SYS_STATUS":
                health, left = message.onboard_control_sensors_health, message.battery_remaining
                passing = health & mavlink.MAV_SYS_STATUS_PREARM_CHECK
                self._passing_since = min(self._passing_since, now) if passing else math.inf
                self.battery = left / 100 if left >= 0 else None
            case "EXTENDED_SYS_STATE":
                self.on_ground = message.landed_state == mavlink.MAV_LANDED_STATE_ON_GROUND
            case "ODOMETRY":
                self.resets = message.reset_counter
            case "PARAM_VALUE":
                self.parameters[message.param_id] = parameter_value(message)
            case "AUTOPILOT_VERSION":
                self.hardware = not 0 <= message.uid - _SITL_UID < 255
                major, minor, patch, _ = message.flight_sw_version.to_bytes(4, "big")
                self.version = major, minor, patch
            case "STATUSTEXT" if message.severity <= mavlink.MAV_SEVERITY_WARNING:
                start = self._texts.pop()[1] if message.chunk_seq and self._texts else ""
                self._texts.append((now, start + message.text.rstrip("\t\n")))
            case "COMMAND_ACK" if message.command == mavlink.MAV_CMD_COMPONENT_ARM_DISARM:
                result = mavlink.enums["MAV_RESULT"].get(message.result)
                if result and message.result != mavlink.MAV_RESULT_ACCEPTED:
                    self._texts.append((now, f"arming answered {result.name}"))

    def _locate(self, message: Any, now: float) -> None:
        """What a height means depends on whether it is armed, which only a heartbeat tells."""
        if (
            self.heartbeat_at > -math.inf
            and abs(message.lat) <= 90e7
            and (message.lat or message.lon)
        ):
            uptime = message.time_boot_ms / 1e3
            if uptime < self._uptime - REORDERING:
                self.booted = now
            self._uptime = uptime
            self.positioned, self.measured = now, self.clock.local(uptime, now)
            self.position = GlobalPosition(
                latitude_deg=message.lat / 1e7,
                longitude_deg=message.lon / 1e7,
                above_sea=message.alt / 1000,
                # Until PX4 has a home, relative_alt is the height above the sea.
                above_home=message.relative_alt / 1000 if self.armed else 0.0,
                heading_deg=message.hdg / 100,
                velocity_ned=(message.vx / 100, message.vy / 100, message.vz / 100),
            )
