"""A fake PX4 on a real loopback socket. It has the habits of the real one that a bridge must meet.

It drifts under a zero command, keeps its last velocity for 1.1 s when setpoints stop, goes back to
Offboard by itself when they resume, and gives its reasons only to a ground station. Its heartbeat
comes once a second unless it is asked for one. After a landing it disarms into Offboard, where it
is not ready to arm without setpoints. As 1.14 does, it calls a mere warning critical. It has two
GNSS receivers, overshoots a yaw rate, and misses an onboard controller that falls silent.
"""

import contextlib
import math
import socket
import struct
import threading
import time

import numpy as np
from pymavlink.dialects.v20 import common as mavlink
from pyproj import Geod

POSITION, HOLD, RETURN, LAND, OFFBOARD = 0x030000, 0x03040000, 0x05040000, 0x06040000, 0x060000
ALTITUDE = 0x020000
FACTORY = {
    "COM_OBL_RC_ACT": 0,
    "COM_OF_LOSS_T": 1.0,
    "COM_RC_OVERRIDE": 1,
    "NAV_DLL_ACT": 2,
    "NAV_RCL_ACT": 2,
    "COM_LOW_BAT_ACT": 0,
    "COM_FLTT_LOW_ACT": 3,
    "COM_RCL_EXCEPT": 0,
    "GF_ACTION": 2,
}
SET_UP = FACTORY | {
    "COM_OBL_RC_ACT": 5,
    "COM_RC_OVERRIDE": 3,
    "NAV_DLL_ACT": 0,
    "NAV_RCL_ACT": 1,
    "COM_LOW_BAT_ACT": 2,
    "COM_FLTT_LOW_ACT": 1,
}
# A board's vendor id, and the text that its uid is cut from.
SITL, PIXHAWK, NAVIO2 = (0, b"SIMULATIONID"), (0x3162, b"3Q5a09X17c2D"), (0, b"RPIID0000000")
EARTH = Geod(ellps="WGS84")


def free_port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Autopilot:
    def __init__(self, port, home, system=1, parameters=SET_UP, board=SITL, version=(1, 17, 0)):
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.bind(("127.0.0.1", 0))
        self.socket.setblocking(False)
        self._port, self._home, self._board, self._version = port, home, board, version
        self.mav = mavlink.MAVLink(self, system, 1)
        self.parameters = dict(parameters)
        self.ned, self.velocity, self.jump = np.zeros(3), np.zeros(3), np.zeros(3)
        self.wind = np.array([0.12, -0.1, 0.03])
        self.heading, self.battery, self.resets = 0.0, 90, 0
        self.mode, self.armed, self.failsafe = HOLD, False, False
        self.fix = self.connected = self.obeys_modes = True
        self.second_fix = self.warning = self.killed = self.missed_computer = False
        self._computer, self.pace, self._sinking = math.inf, 1.0, 0.0
        self.refusal, self.heights, self.booted = None, [], 0.0
        self.commands, self.setpoints, self.writes, self.heartbeat_types = [], [], [], []
        self.now, self._streamed, self._ground_station, self._fixed = 0.0, -9.0, -9.0, 0.0
        self._ticks, self._landed, self._arming_mode = 0, 0.0, HOLD

    def write(self, data):
        if self.connected:
            self.socket.sendto(data, ("127.0.0.1", self._port))

    def asked(self, command):
        return [message for message in self.commands if message.command == command]

    @contextlib.contextmanager
    def in_real_time(self):
        """Its time runs at `pace`, in steps of 0.05 s, and stands still while that is 0."""
        stop = threading.Event()

        def loop():
            before, due = time.monotonic(), self.now
            while not stop.wait(0.01):
                elapsed = time.monotonic() - before
                before, due = before + elapsed, due + self.pace * elapsed
                while self.now + 0.05 <= due:
                    self.tick(self.now + 0.05)

        thread = threading.Thread(target=loop)
        thread.start()
        try:
            yield self
        finally:
            stop.set()
            thread.join()
            self.socket.close()

    def tick(self, now):
        dt, self.now = now - self.now, now
        with contextlib.suppress(BlockingIOError):
            while True:
                data, sender = self.socket.recvfrom(2048)
                for message in self.mav.parse_buffer(data) or ():
                    if self.connected and message.get_type() == "TIMESYNC":
                        answer = self.mav.timesync_encode(round(now * 1e9), message.ts1)
                        self.socket.sendto(answer.pack(self.mav), sender)
                    elif self.connected:
                        self._hear(message)
        streaming = now - self._streamed < 1.1
        self._fixed = now if self.fix or self.second_fix else self._fixed
        self.missed_computer |= now - self._computer > 5
        self._landed = self._landed if self.mode == LAND and self.ned[2] >= 0 else now
        if not self.armed:
            self.failsafe = False
        elif now - self._landed > 2:
            self._disarm()
        elif self.mode == OFFBOARD and now - self._fixed > 5.8:
            self.mode, self.failsafe = ALTITUDE, True
        elif self.mode == OFFBOARD and not streaming:
            self.mode, self.failsafe = (
                HOLD if self.parameters["COM_OBL_RC_ACT"] == 5 else RETURN,
                True,
            )
        elif self.failsafe and self.mode in (HOLD, RETURN) and streaming:
            self.mode, self.failsafe = OFFBOARD, False
        self._move(dt)
        self.heights.append((now, -self.ned[2]))
        self._report()

    def _disarm(self):
        self.armed = False
        if self.mode == LAND:
            self.mode = self._arming_mode

    def _could_arm(self):
        return self.mode != LAND and (self.mode != OFFBOARD or self.now - self._streamed < 1)

    def _move(self, dt):
        target = np.array([0, 0, 0.7 * (self.mode == LAND)])
        if self.mode == OFFBOARD and self.armed:
            last = self.setpoints[-1]
            target = 0.9 * np.array([last.vx, last.vy, last.vz]) + self.wind
            self.heading += 1.04 * last.yaw_rate * dt
        self._sinking = (target[2] - self.velocity[2]) / 0.17
        self.velocity += (target - self.velocity) * -np.expm1(-dt / np.array([0.65, 0.65, 0.17]))
        self.ned += self.velocity * dt
        if self.ned[2] >= 0:
            self.ned -= self.velocity * dt
            self.ned[2], self.velocity[:] = 0, 0

    def _hear(self, message):
        kind = message.get_type()
        if kind == "HEARTBEAT":
            self.heartbeat_types.append((self.armed, message.type))
            if message.type == mavlink.MAV_TYPE_GCS:
                self._ground_station = self.now
            elif message.type == mavlink.MAV_TYPE_ONBOARD_CONTROLLER:
                self._computer = self.now
        elif message.target_system != self.mav.srcSystem:
            return
        if kind == "SET_POSITION_TARGET_LOCAL_NED":
            assert (message.coordinate_frame, message.type_mask) == (1, 1479)
            self.setpoints.append(message)
            self._streamed = self.now
        elif kind == "COMMAND_LONG":
            self.commands.append(message)
            self.mav.command_ack_send(message.command, self._obey(message))
        elif kind.startswith("PARAM_") and message.param_id in self.parameters:
            name, whole = message.param_id, isinstance(self.parameters[message.param_id], int)
            if kind == "PARAM_SET":
                raw = struct.pack("<f", message.param_value)
                self.parameters[name] = struct.unpack("<i" if whole else "<f", raw)[0]
                self.writes.append(name)
            raw = struct.pack("<i" if whole else "<f", self.parameters[name])
            self.mav.param_value_send(
                name.encode(), struct.unpack("<f", raw)[0], 6 if whole else 9, 1, 0
            )

    def _obey(self, message):
        if message.command == mavlink.MAV_CMD_DO_SET_MODE:
            mode = int(message.param2) << 16 | int(message.param3) << 24
            possible = mode != OFFBOARD or not self.armed or self.now - self._streamed < 0.5
            if self.obeys_modes and possible:
                if mode == LAND:  # it takes up the acceleration, and sheds it at 4 m/s³
                    self.velocity[2] += self._sinking * abs(self._sinking) / 8
                self.mode, self.failsafe = mode, False  # the ACK says "accepted" either way
        elif message.command == mavlink.MAV_CMD_COMPONENT_ARM_DISARM:
            if message.param1 and self.refusal:
                if self.now - self._ground_station < 2.5:
                    for part in range(0, len(self.refusal), 50):
                        self.mav.statustext_send(
                            2, self.refusal[part : part + 50].encode(), 7, part // 50
                        )
                return mavlink.MAV_RESULT_TEMPORARILY_REJECTED
            if message.param1 and self._could_arm():
                self.armed, self._arming_mode = True, self.mode
            elif not message.param1 and self.ned[2] >= 0:
                self._disarm()
        elif message.command == mavlink.MAV_CMD_REQUEST_MESSAGE and message.param1 == 0:
            self._heartbeat()
        elif message.command == mavlink.MAV_CMD_REQUEST_MESSAGE and self._board:
            vendor, text = self._board
            _, middle, high = struct.unpack("<3I", text)
            uid = (middle << 32 | high) + (self.mav.srcSystem - 1) * (self._board == SITL)
            version = int.from_bytes(bytes((*self._version, 255)), "big")
            self.mav.autopilot_version_send(0, version, 0, 0, 0, *[bytes(8)] * 3, vendor, 0, uid)
        return mavlink.MAV_RESULT_ACCEPTED

    def _heartbeat(self):
        state = 8 if self.killed else 5 if self.failsafe or self.warning else 3 + self.armed
        self.mav.heartbeat_send(2, 12, 1 | 128 * self.armed, self.mode, state)

    def _report(self):
        north, east, down = self.ned + self.jump
        latitude, longitude, altitude = self._home
        longitude, latitude, _ = EARTH.fwd(
            longitude, latitude, math.degrees(math.atan2(east, north)), math.hypot(north, east)
        )
        place = (latitude * 1e7, longitude * 1e7, (altitude - down) * 1e3, -self.ned[2] * 1e3)
        heading = math.degrees(self.heading) % 360 * 100
        numbers = (self.now - self.booted) * 1e3, *place, *self.velocity * 100, heading
        self.mav.global_position_int_send(*map(round, numbers))
        self._ticks += 1
        if self._ticks % 20 == 1:
            self._heartbeat()
        if self._ticks % 4 == 1:
            self.mav.extended_sys_state_send(0, 2 if self.ned[2] < 0 else 1)
            self.mav.gps_raw_int_send(0, 3 * self.fix, *[0] * 7, 12 * self.fix)
            self.mav.gps2_raw_send(0, 3 * self.second_fix, *[0] * 7, 9 * self.second_fix, 0, 0)
            health = self._could_arm() << 28
            self.mav.sys_status_send(0, 0, health, 0, 16000, 0, self.battery, *[0] * 6)
            nan = [math.nan] * 21
            self.mav.odometry_send(0, 1, 1, 0, 0, 0, [1, 0, 0, 0], *[0] * 6, nan, nan, self.resets)
