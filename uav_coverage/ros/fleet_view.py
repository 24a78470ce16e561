"""The whole fleet as the ground sees it: every pose and status, and the hot spots."""

import numpy as np
from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import PoseStamped

from uav_coverage import topics
from uav_coverage.fleet.hot_spots import HotSpots
from uav_coverage.fleet.peers import POSE_TIMEOUT
from uav_coverage.geometry.types import Pose
from uav_coverage.ros import messages
from uav_coverage.ros.hot_spots import HotSpotExchange
from uav_coverage.ros.messages import Status
from uav_coverage.ros.node import CoverageNode, Inbox
from uav_coverage.ros.tracks import Tracks
from uav_coverage.sim.fleet import Frame


class FleetView:
    def __init__(self, node: CoverageNode) -> None:
        self._mission, names = node.mission, node.mission.names
        self.hot_spots = HotSpots(node.mission)
        self.statuses: dict[str, Status] = {}
        #: Each drone's latest pose, and when it arrived.
        self.poses: dict[str, tuple[Pose, float]] = {}
        self._exchange = HotSpotExchange(node, self.hot_spots)
        self._poses = {
            n: Inbox(node, PoseStamped, topics.POSE.of(n), messages.read_stamped_pose)
            for n in names
        }
        self._statuses = {
            n: Inbox(node, DiagnosticStatus, topics.STATUS.of(n), messages.read_status)
            for n in names
        }

    def update(self, now: float, tracks: Tracks | None = None) -> None:
        """Take in what has arrived, and add the poses to `tracks` too."""
        for name in self._mission.names:
            for (pose, stamp), arrived in self._poses[name].take(now):
                self.poses[name] = pose, arrived
                if tracks:
                    tracks.add(name, pose, stamp, arrived)
            for status, _ in self._statuses[name].take(now):
                self.statuses[name] = status
        self._exchange.exchange(now)

    def fresh(self, now: float) -> dict[str, Pose]:
        return {name: pose for name, (pose, at) in self.poses.items() if now - at < POSE_TIMEOUT}

    def frame(self, time: float, poses: dict[str, Pose]) -> Frame:
        agents = sorted(self._mission.index[name] for name in poses)
        rows = [poses[self._mission.names[index]] for index in agents]
        return Frame(time, np.array(agents, dtype=int), np.array(rows, dtype=float).reshape(-1, 4))
