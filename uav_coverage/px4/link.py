"""The MAVLink conversation with one autopilot. All other systems are ignored."""

import struct
from collections.abc import Iterator
from typing import Any

from pymavlink.dialects.v20 import common as mavlink

from uav_coverage.geometry.types import Command
from uav_coverage.px4.frames import command_ned
from uav_coverage.px4.transport import Address, Transport

AUTOPILOT = mavlink.MAV_COMP_ID_AUTOPILOT1
VELOCITY_AND_YAW_RATE = 1479  # the type mask that leaves only these fields in force
#: What the bridge needs, and how often, Hz.
STREAMS = {
    mavlink.MAVLINK_MSG_ID_GLOBAL_POSITION_INT: 30,
    mavlink.MAVLINK_MSG_ID_ODOMETRY: 10,
    mavlink.MAVLINK_MSG_ID_EXTENDED_SYS_STATE: 5,
    mavlink.MAVLINK_MSG_ID_GPS_RAW_INT: 5,
    mavlink.MAVLINK_MSG_ID_GPS2_RAW: 5,
    mavlink.MAVLINK_MSG_ID_SYS_STATUS: 2,
}
_WANTED = {
    *STREAMS,
    mavlink.MAVLINK_MSG_ID_HEARTBEAT,
    mavlink.MAVLINK_MSG_ID_AUTOPILOT_VERSION,
    mavlink.MAVLINK_MSG_ID_COMMAND_ACK,
    mavlink.MAVLINK_MSG_ID_PARAM_VALUE,
    mavlink.MAVLINK_MSG_ID_STATUSTEXT,
    mavlink.MAVLINK_MSG_ID_TIMESYNC,
}


class Link:
    def __init__(self, transport: Transport, system_id: int) -> None:
        self._transport, self.system_id = transport, system_id
        self._peer: Address | None = None
        self._out = mavlink.MAVLink(self, system_id, mavlink.MAV_COMP_ID_ONBOARD_COMPUTER)
        self._station = mavlink.MAVLink(self, system_id, mavlink.MAV_COMP_ID_ONBOARD_COMPUTER2)
        self._stream = _parser()
        #: The ids of other autopilots that were heard, to explain a silence.
        self.foreign: set[int] = set()

    def receive(self) -> Iterator[Any]:
        for data, sender in self._transport.receive():
            if sender and _unwanted(data):
                continue
            # A datagram is whole, so a broken one must not swallow the start of the next.
            for message in (_parser() if sender else self._stream).parse_buffer(data) or ():
                if message.get_msgId() not in _WANTED or message.get_srcComponent() != AUTOPILOT:
                    continue
                if message.get_srcSystem() == self.system_id:
                    self._peer = sender
                    yield message
                else:
                    self.foreign.add(message.get_srcSystem())

    def write(self, data: bytes) -> None:
        self._transport.send(data, self._peer)

    def close(self) -> None:
        self._transport.close()

    def heartbeat(self, as_ground_station_too: bool) -> None:
        """PX4 reports a lost mission computer when the onboard controller's heartbeat stops."""
        state = mavlink.MAV_AUTOPILOT_INVALID, 0, 0, mavlink.MAV_STATE_ACTIVE
        self._out.heartbeat_send(mavlink.MAV_TYPE_ONBOARD_CONTROLLER, *state)
        if as_ground_station_too:
            self._station.heartbeat_send(mavlink.MAV_TYPE_GCS, *state)

    def setpoint(self, command: Command) -> None:
        north, east, down, yaw_rate = command_ned(command)
        self._out.set_position_target_local_ned_send(
            *(0, self.system_id, AUTOPILOT, mavlink.MAV_FRAME_LOCAL_NED, VELOCITY_AND_YAW_RATE),
            *(0, 0, 0, north, east, down, 0, 0, 0, 0, yaw_rate),
        )

    def set_mode(self, custom_mode: int) -> None:
        main, sub = custom_mode >> 16 & 0xFF, custom_mode >> 24
        self._command(
            mavlink.MAV_CMD_DO_SET_MODE, mavlink.MAV_MODE_FLAG_CUSTOM_MODE_ENABLED, main, sub
        )

    def arm(self, armed: bool) -> None:
        """Never forced: PX4 keeps the right to refuse."""
        self._command(mavlink.MAV_CMD_COMPONENT_ARM_DISARM, int(armed))

    def ask_for_streams(self) -> None:
        """This lasts until the autopilot restarts, and changes no parameter."""
        for message, rate in STREAMS.items():
            self._command(mavlink.MAV_CMD_SET_MESSAGE_INTERVAL, message, 1e6 / rate)

    def ask_for_time(self) -> None:
        self._out.timesync_send(0, 1)

    def ask_for_heartbeat(self) -> None:
        """PX4 refuses to stream it faster than 1 Hz, but answers this at once."""
        self._command(mavlink.MAV_CMD_REQUEST_MESSAGE, mavlink.MAVLINK_MSG_ID_HEARTBEAT)

    def ask_for_version(self) -> None:
        self._command(mavlink.MAV_CMD_REQUEST_MESSAGE, mavlink.MAVLINK_MSG_ID_AUTOPILOT_VERSION)

    def ask_why_not_ready(self) -> None:
        self._command(mavlink.MAV_CMD_RUN_PREARM_CHECKS)

    def read_parameter(self, name: str) -> None:
        self._out.param_request_read_send(self.system_id, AUTOPILOT, name.encode(), -1)

    def write_parameter(self, name: str, value: float) -> None:
        kind = mavlink.MAV_PARAM_TYPE_REAL32
        if isinstance(value, int):  # PX4 carries an integer's bytes in the float field
            kind, value = (
                mavlink.MAV_PARAM_TYPE_INT32,
                struct.unpack("<f", struct.pack("<i", value))[0],
            )
        self._out.param_set_send(self.system_id, AUTOPILOT, name.encode(), value, kind)

    def _command(self, command: int, *parameters: float) -> None:
        padded = (*parameters, *[0] * (7 - len(parameters)))
        self._out.command_long_send(self.system_id, AUTOPILOT, command, 0, *padded)


def parameter_value(message: Any) -> float:
    if message.param_type == mavlink.MAV_PARAM_TYPE_REAL32:
        return float(message.param_value)
    return int(struct.unpack("<i", struct.pack("<f", message.param_value))[0])


def _parser() -> Any:
    parser = mavlink.MAVLink(None)
    parser.robust_parsing = True
    return parser


def _unwanted(data: bytes) -> bool:
    """Spot a lone MAVLink 2 frame of no interest. Most are, and decoding is what costs."""
    lone = len(data) > 12 and data[0] == mavlink.PROTOCOL_MARKER_V2 and len(data) == data[1] + 12
    return lone and int.from_bytes(data[7:10], "little") not in _WANTED
