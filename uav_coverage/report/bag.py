"""An MCAP rosbag of a flight, written without ROS."""

import math
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import numpy as np
from rosbags import interfaces
from rosbags.rosbag2 import StoragePlugin, Writer
from rosbags.typesys import Stores, get_typestore

from uav_coverage import topics
from uav_coverage.fleet.mission import Mission
from uav_coverage.objective.ground import Ground
from uav_coverage.report.markers import Mark, Scene, density_cells
from uav_coverage.sim.fleet import Frame
from uav_coverage.topics import Delivery, Topic

POSE_PERIOD = 0.049  # s; at most 20 Hz, however fine the step
MARKER_PERIOD, MARKER_PERIOD_PER_DRONE = 1.0, 0.05
# ROS takes time 0 to mean "unset", so the flight starts here, s.
EPOCH = 1
_DELETE = 2


class Bag(ExitStack):
    def __init__(self, folder: Path, mission: Mission) -> None:
        super().__init__()
        self._mission, self._scene = mission, Scene(mission)
        self._store = get_typestore(Stores.ROS2_JAZZY)
        self._types: dict[str, Any] = {
            name.replace("/msg", ""): kind for name, kind in self._store.types.items()
        }
        self._writer = self.enter_context(
            Writer(folder, version=8, storage_plugin=StoragePlugin.MCAP)
        )
        self._connections: dict[str, Any] = {}
        self._posed = self._marked = -math.inf
        self._ground: Ground | None = None
        self._header: Any = None
        self._nanoseconds = 0

    def add(self, frame: Frame, ground: Ground, objective: float, covered: float) -> None:
        if frame.time - self._posed < POSE_PERIOD:
            return
        types, self._posed = self._types, frame.time
        self._nanoseconds = round((EPOCH + frame.time) * 1e9)
        stamp = types["builtin_interfaces/Time"](*divmod(self._nanoseconds, 10**9))
        self._header = types["std_msgs/Header"](stamp, topics.MAP)
        for index, pose in zip(frame.agents.tolist(), frame.poses.tolist(), strict=True):
            message = types["geometry_msgs/PoseStamped"](self._header, self._pose(*pose))
            self._write(topics.POSE.of(self._mission.names[index]), message)
        self._write(topics.OBJECTIVE, types["std_msgs/Float64"](objective))
        self._write(topics.COVERED_FRACTION, types["std_msgs/Float64"](covered))
        if ground is not self._ground:
            self._ground = ground
            self._write(topics.DENSITY, self._density(ground))
        period = max(MARKER_PERIOD, MARKER_PERIOD_PER_DRONE * len(frame.agents))
        if frame.time - self._marked >= period - 1e-6:
            self._marked = frame.time
            marks = self._scene.marks(frame.agents, frame.poses, [True] * len(frame.agents))
            markers = types["visualization_msgs/MarkerArray"]([self._marker(m) for m in marks])
            self._write(topics.MARKERS, markers)

    def _write(self, topic: Topic, message: Any) -> None:
        kind = message.__msgtype__
        if topic.name not in self._connections:
            self._connections[topic.name] = self._writer.add_connection(
                topic.name, kind, typestore=self._store, offered_qos_profiles=[_qos(topic.offer)]
            )
        data = self._store.serialize_cdr(message, kind)
        self._writer.write(self._connections[topic.name], self._nanoseconds, data)

    def _pose(self, x: float, y: float, z: float, yaw: float = 0.0) -> Any:
        types = self._types
        rotation = types["geometry_msgs/Quaternion"](0.0, 0.0, math.sin(yaw / 2), math.cos(yaw / 2))
        return types["geometry_msgs/Pose"](types["geometry_msgs/Point"](x, y, z), rotation)

    def _density(self, ground: Ground) -> Any:
        cells, corner, size = density_cells(ground)
        origin = self._pose(corner.real, corner.imag, 0.0)
        info = self._types["nav_msgs/MapMetaData"](
            self._header.stamp, size, *cells.shape[::-1], origin
        )
        return self._types["nav_msgs/OccupancyGrid"](self._header, info, cells.ravel())

    def _marker(self, mark: Mark) -> Any:
        types, nothing = self._types, np.empty(0, dtype=np.uint8)
        return types["visualization_msgs/Marker"](
            header=self._header,
            ns=mark.ns,
            id=mark.id,
            type=int(mark.kind or 0),
            action=_DELETE if mark.kind is None else 0,
            pose=self._pose(*mark.position),
            scale=types["geometry_msgs/Vector3"](*mark.scale),
            color=types["std_msgs/ColorRGBA"](*mark.colour),
            lifetime=types["builtin_interfaces/Duration"](0, 0),
            frame_locked=False,
            points=[types["geometry_msgs/Point"](*point) for point in mark.points.tolist()],
            colors=[],
            texture_resource="",
            texture=types["sensor_msgs/CompressedImage"](self._header, "", nothing),
            uv_coordinates=[],
            text=mark.text,
            mesh_resource="",
            mesh_file=types["visualization_msgs/MeshFile"]("", nothing),
            mesh_use_embedded_materials=False,
        )


def _qos(delivery: Delivery) -> interfaces.Qos:
    _, latched, depth = delivery.value
    durability, default = interfaces.QosDurability, interfaces.QosTime(0, 0)
    return interfaces.Qos(
        interfaces.QosHistory.KEEP_LAST,
        depth,
        interfaces.QosReliability.RELIABLE,
        durability.TRANSIENT_LOCAL if latched else durability.VOLATILE,
        default,
        default,
        interfaces.QosLiveliness.AUTOMATIC,
        default,
        False,
    )
