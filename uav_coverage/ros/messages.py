"""Core values to and from standard messages. What comes off the wire is checked here.

Every number goes through float(): an int or a NumPy scalar in a float field is silently corrupted.
"""

import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus, KeyValue
from geometry_msgs.msg import Pose as PoseMessage
from geometry_msgs.msg import PoseArray, PoseStamped, Transform, TransformStamped, TwistStamped
from std_msgs.msg import Header

from uav_coverage.fleet.lifecycle import Phase, VehicleState
from uav_coverage.fleet.peers import Beacon, Signal
from uav_coverage.geometry.types import Command, Pose
from uav_coverage.ros import placed
from uav_coverage.ros.rotations import quaternion_of, yaw_of
from uav_coverage.scenario.checks import is_topic_name
from uav_coverage.scenario.limits import LARGEST
from uav_coverage.topics import MAP

#: Their readers take the serialized bytes.
READ_RAW = (PoseStamped, TransformStamped)
_SIGNALS = {signal.value: signal for signal in Signal}


class BadMessageError(ValueError):
    """A message that must be dropped. The text says why."""


@dataclass(frozen=True)
class Status:
    """What an agent says of itself."""

    phase: Phase
    covering: bool
    scenario: str  # its fingerprint
    start_id: str
    hears: tuple[str, ...]
    refusal: str  # why it would not accept a start, if it would not
    relief: str = ""  # its duty, under relief
    stood_down: bool = False  # under relief: the operator's last order was hold, home or land


def pose_message(pose: Pose, header: Header) -> PoseStamped:
    message = PoseStamped(header=header)
    _write_pose(pose, message.pose.position, message.pose.orientation)
    return message


def read_pose(data: bytes) -> Pose:
    _, pose = _read_placed(data, 1)
    return pose


def read_stamped_pose(data: bytes) -> tuple[Pose, float]:
    return read_pose(data), placed.stamp(data)


def transform_message(pose: Pose) -> Transform:
    message = Transform()
    _write_pose(pose, message.translation, message.rotation)
    return message


def read_transform(message: Transform) -> Pose:
    at, turn = message.translation, message.rotation
    return _pose_of(at.x, at.y, at.z, turn.x, turn.y, turn.z, turn.w)


def beacon_message(beacon: Beacon, header: Header) -> TransformStamped:
    child, transform = beacon.name + beacon.signal.value, transform_message(beacon.pose)
    return TransformStamped(header=header, child_frame_id=child, transform=transform)


def read_beacon(data: bytes) -> Beacon:
    child, pose = _read_placed(data, 2)
    name, slash, rest = child.partition("/")
    signal = _SIGNALS.get(slash + rest)
    if signal is None or not is_topic_name(name):
        raise BadMessageError(f"unknown child frame {child[:80]!r}")
    return Beacon(name, signal, pose)


def command_message(command: Command, header: Header) -> TwistStamped:
    message = TwistStamped(header=header)
    linear = message.twist.linear
    linear.x, linear.y, linear.z, message.twist.angular.z = map(float, command)
    return message


def read_command(message: TwistStamped) -> Command:
    _check_frame(message.header.frame_id)
    linear = message.twist.linear
    return Command(*_finite(linear.x, linear.y, linear.z, message.twist.angular.z))


def hot_spots_message(points: Iterable[complex], header: Header) -> PoseArray:
    message = PoseArray(header=header)
    for point in points:
        pose = PoseMessage()
        pose.position.x, pose.position.y = float(point.real), float(point.imag)
        message.poses.append(pose)
    return message


def read_hot_spots(message: PoseArray) -> list[complex]:
    return [read_point(message.header, pose.position) for pose in message.poses]


def read_point(header: Header, point: Any) -> complex:
    _check_frame(header.frame_id)
    return complex(*_finite(point.x, point.y))


def diagnostic(
    name: str, level: bytes, text: str, values: Mapping[str, object]
) -> DiagnosticStatus:
    pairs = [
        KeyValue(key=key, value=str(value).lower() if isinstance(value, bool) else str(value))
        for key, value in values.items()
    ]
    return DiagnosticStatus(level=level, name=name, message=text, hardware_id=name, values=pairs)


def status_message(name: str, status: Status) -> DiagnosticStatus:
    values = {**asdict(status), "phase": status.phase.value, "hears": ",".join(status.hears)}
    return diagnostic(name, DiagnosticStatus.OK, status.phase.value, values)


def read_status(message: DiagnosticStatus) -> Status:
    values = {pair.key: pair.value for pair in message.values}
    try:
        phase = Phase(values.get("phase"))
    except ValueError:
        raise BadMessageError(f"unknown phase {values.get('phase')!r}") from None
    return Status(
        phase=phase,
        covering=values.get("covering") == "true",
        scenario=values.get("scenario", ""),
        start_id=values.get("start_id", ""),
        hears=tuple(filter(None, values.get("hears", "").split(","))),
        refusal=values.get("refusal", ""),
        relief=values.get("relief", ""),
        stood_down=values.get("stood_down") == "true",
    )


def vehicle_message(name: str, state: VehicleState, more: Mapping[str, object]) -> DiagnosticStatus:
    values = {**asdict(state), "charge": "" if state.charge is None else state.charge, **more}
    if state.start_id is None:
        del values["start_id"]
    well = state.ready and not (state.taken_over or state.low_battery)
    level = DiagnosticStatus.OK if well else DiagnosticStatus.WARN
    return diagnostic(name, level, str(values.pop("reason")), values)


def read_vehicle(message: DiagnosticStatus) -> VehicleState:
    values = {pair.key: pair.value for pair in message.values}
    flags = {key for key, value in values.items() if value.lower() == "true"}
    return VehicleState(
        ready="ready" in flags,
        flying="flying" in flags,
        taken_over="taken_over" in flags,
        low_battery="low_battery" in flags,
        touching_down="touching_down" in flags,
        reason=message.message,
        start_id=values.get("start_id"),
        charge=_share(values.get("charge", "")),
        kinematic="kinematic" in flags,
    )


def _share(text: str) -> float | None:
    try:
        return float(text) if 0 <= float(text) <= 1 else None
    except ValueError:
        return None


def _check_frame(frame: str) -> None:
    if frame != MAP:
        raise BadMessageError(f"its frame is {frame[:80]!r}, not {MAP!r}")


def _finite(*values: float) -> tuple[float, ...]:
    if not all(abs(value) <= LARGEST for value in values):
        what = "NaN" if any(map(math.isnan, values)) else "an infinite or absurd number"
        raise BadMessageError(f"it holds {what}")
    return values


def _write_pose(pose: Pose, position: Any, rotation: Any) -> None:
    position.x, position.y, position.z = float(pose.x), float(pose.y), float(pose.z)
    rotation.x, rotation.y, rotation.z, rotation.w = quaternion_of(pose.yaw)


def _read_placed(data: bytes, names: int) -> tuple[str, Pose]:
    """Return its last frame name, and its pose."""
    try:
        frames, numbers = placed.unpack(data, names)
    except ValueError as error:
        raise BadMessageError(str(error)) from None
    _check_frame(frames[0])
    return frames[-1], _pose_of(*numbers)


def _pose_of(*numbers: float) -> Pose:
    x, y, z, i, j, k, w = _finite(*numbers)
    return Pose(x, y, z, yaw_of((i, j, k, w)))
