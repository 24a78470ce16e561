"""The operator's view: H, the covered share and the markers, and the fleet-wide services."""

from functools import partial
from typing import Any

import numpy as np
from geometry_msgs.msg import TransformStamped
from nav_msgs.msg import OccupancyGrid
from std_msgs.msg import Float64
from std_srvs.srv import Trigger
from visualization_msgs.msg import MarkerArray

from uav_coverage import topics
from uav_coverage.fleet.lifecycle import FLEET_ORDERS, Order, Phase
from uav_coverage.geometry.types import Pose
from uav_coverage.objective.ground import Ground
from uav_coverage.report.age_log import AgeLog
from uav_coverage.report.markers import Scene, age_cells, density_cells
from uav_coverage.report.true_sight import score
from uav_coverage.ros import drawing, messages
from uav_coverage.ros.fleet_view import FleetView
from uav_coverage.ros.node import CoverageNode
from uav_coverage.ros.orders import Dispatcher

try:
    from tf2_ros import TransformBroadcaster
except ImportError:
    TransformBroadcaster = None

PERIOD = 0.1
MARKER_PERIOD, MARKER_PERIOD_PER_DRONE = 0.2, 0.025
AGES_PERIOD = 2.0
ORDER_TIMEOUT = 3.0


class MonitorNode(CoverageNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("monitor", **options)
        names = self.mission.names
        self._view, self._scene = FleetView(self), Scene(self.mission)
        self._drawn: Ground | None = None
        self._publish_objective = self.outlet(Float64, topics.OBJECTIVE)
        self._publish_covered = self.outlet(Float64, topics.COVERED_FRACTION)
        self._publish_markers = self.outlet(MarkerArray, topics.MARKERS)
        self._publish_density = self.outlet(OccupancyGrid, topics.DENSITY)
        self._tf = TransformBroadcaster(self) if TransformBroadcaster else None
        self._dispatcher = Dispatcher("monitor_dispatcher", names, self.context, FLEET_ORDERS)
        for order in FLEET_ORDERS:
            name = topics.service(topics.FLEET, order.value)
            self.create_service(Trigger, name, partial(self._relay, order))
        self.create_service(Trigger, topics.CLEAR_HOT_SPOTS, self._clear_hot_spots)
        self._ages, self._began = AgeLog(self.mission) if self.mission.patrol else None, self.now()
        if self._ages:
            self._publish_ages = self.outlet(OccupancyGrid, topics.AGES)
            self.every(AGES_PERIOD, self._draw_ages)
        self.every(PERIOD, self._tick)
        self.every(max(MARKER_PERIOD, MARKER_PERIOD_PER_DRONE * len(names)), self._draw)
        self.report_as(f"{topics.FLEET}: monitor", self._problems)

    def close(self) -> None:
        self._dispatcher.close()

    def _covers(self, name: str) -> bool:
        status = self._view.statuses.get(name)
        return not status or status.covering or status.phase is Phase.WAITING

    def _tick(self) -> None:
        now = self.now()
        self._view.update(now)
        fresh, ground = self._view.fresh(now), self._view.hot_spots.ground
        frame = self._view.frame(now, {n: pose for n, pose in fresh.items() if self._covers(n)})
        objective, covered = score(self.mission, ground, frame.agents, frame.poses)
        self._publish_objective(Float64(data=objective))
        self._publish_covered(Float64(data=covered))
        if ground is not self._drawn:
            self._drawn = ground
            self._publish_density(drawing.grid_message(*density_cells(ground), self.header()))
        if self._ages:
            self._ages.add(self._view.frame(now - self._began, fresh))
        if self._tf and fresh:
            self._tf.sendTransform([self._transform(*item) for item in fresh.items()])

    def _transform(self, name: str, pose: Pose) -> TransformStamped:
        transform = messages.transform_message(pose)
        return TransformStamped(
            header=self.header(), child_frame_id=f"{name}/base_link", transform=transform
        )

    def _draw(self) -> None:
        if not self.count_subscribers(topics.MARKERS.name):
            return
        now = self.now()
        frame = self._view.frame(now, self._view.fresh(now))
        covering = np.array([self._covers(self.mission.names[index]) for index in frame.agents])
        marks = self._scene.marks(frame.agents, frame.poses, covering)
        self._publish_markers(drawing.marker_array(marks, self.header()))

    def _draw_ages(self) -> None:
        if self._ages:
            cells = age_cells(self._ages.map, self.now() - self._began, 0.0)
            self._publish_ages(drawing.grid_message(*cells, self.header()))

    def _relay(self, order: Order, _: Any, response: Any) -> Any:
        response.success, response.message = self._dispatcher.give(order, ORDER_TIMEOUT)
        return response

    def _clear_hot_spots(self, _: Any, response: Any) -> Any:
        self._view.update(self.now())
        spots = self._view.hot_spots
        response.success, response.message = True, f"hot spots removed: {len(spots.points)}"
        spots.remove(spots.points, self.get_clock().now().nanoseconds / 1e9)
        self._view.update(self.now())
        return response

    def _problems(self) -> list[str]:
        fresh, own = self._view.fresh(self.now()), self.scenario.fingerprint
        found = [
            f"{name} carries a different scenario ({status.scenario}, not {own})"
            for name, status in self._view.statuses.items()
            if status.scenario != own
        ]
        if silent := [name for name in self._view.poses if name not in fresh]:
            found.append(f"silent: {', '.join(silent)}")
        return found
