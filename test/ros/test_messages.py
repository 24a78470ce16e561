import contextlib
import math
import struct

import numpy as np
import pytest

pytest.importorskip("rclpy", reason="ROS 2 is not installed")

from geometry_msgs.msg import PoseStamped
from rclpy.serialization import deserialize_message, serialize_message
from std_msgs.msg import Header

from uav_coverage.fleet.lifecycle import VehicleState
from uav_coverage.fleet.peers import Beacon, Signal
from uav_coverage.geometry.types import Pose
from uav_coverage.ros import messages
from uav_coverage.ros.rotations import quaternion_of, yaw_of

MAP = Header(frame_id="map")
POSE = Pose(1.0, 2.0, 3.0, 0.0)


def test_a_quaternion_has_w_last():
    assert quaternion_of(math.pi / 3) == pytest.approx((0, 0, 0.5, math.sqrt(3) / 2))
    assert yaw_of((0, 0, -0.5, math.sqrt(3) / 2)) == pytest.approx(-math.pi / 3)
    assert yaw_of((0.5, 0.5, 0.5, 0.5)) == pytest.approx(math.pi / 2)  # rolled by 90° too


def test_integers_and_numpy_scalars_survive_the_wire():
    sent = messages.pose_message(Pose(1, np.int64(2), np.float32(3), 1), MAP)
    assert messages.read_pose(serialize_message(sent)) == pytest.approx((1, 2, 3, 1))


def test_the_bytes_of_a_big_endian_sender_are_read():
    data = struct.pack(">4x2iI4s7d", 9, 9, 4, b"map", 1, 2, 3, 0, 0, 1, 0)
    assert deserialize_message(data, PoseStamped).pose.position.y == 2
    assert messages.read_pose(data) == pytest.approx((1, 2, 3, -math.pi))


def test_damaged_bytes_give_a_pose_or_a_reason():
    whole = serialize_message(messages.beacon_message(Beacon("a", Signal.GOAL, POSE), MAP))
    for size in range(len(whole) - 8):
        with pytest.raises(messages.BadMessageError, match=r"cut short|not in plain CDR"):
            messages.read_beacon(whole[:size])
    for at in range(len(whole)):
        with contextlib.suppress(messages.BadMessageError):
            beacon = messages.read_beacon(whole[:at] + b"\xff" + whole[at + 1 :])
            assert (beacon.name, beacon.signal) == ("a", Signal.GOAL)
            assert np.isfinite(beacon.pose).all()


@pytest.mark.parametrize("signal", Signal)
def test_a_beacon_keeps_its_meaning(signal):
    for length in range(1, 10):  # each length is padded differently
        beacon = Beacon("u" * length, signal, POSE)
        sent = messages.beacon_message(beacon, MAP)
        assert messages.read_beacon(serialize_message(sent)) == beacon


@pytest.mark.parametrize("child", ["", "uav1/base_link", "not a name", "/goal"])
def test_a_foreign_beacon_is_refused(child):
    message = messages.beacon_message(Beacon("a", Signal.GOAL, Pose(0, 0, 0, 0)), MAP)
    message.child_frame_id = child
    with pytest.raises(messages.BadMessageError, match="child frame"):
        messages.read_beacon(serialize_message(message))


def test_a_vehicle_state_keeps_its_meaning():
    state = VehicleState(False, True, True, True, True, "pilot", "abc")
    assert messages.read_vehicle(messages.vehicle_message("uav1", state, {"battery": 0.2})) == state


@pytest.mark.parametrize("charge", [None, 0.0, 0.37])
def test_a_charge_and_a_missing_start_id_keep_their_meaning(charge):
    state = VehicleState(charge=charge, kinematic=True)
    assert messages.read_vehicle(messages.vehicle_message("uav1", state, {})) == state


@pytest.mark.parametrize("text", ["nan", "inf", "-0.1", "37", "full"])
def test_a_charge_that_is_no_share_is_unknown(text):
    message = messages.vehicle_message("uav1", VehicleState(), {"charge": text})
    assert messages.read_vehicle(message).charge is None
