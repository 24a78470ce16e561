"""One PX4 vehicle on the ROS graph."""

from typing import Any

from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import PoseStamped, TransformStamped, TwistStamped

from uav_coverage import topics
from uav_coverage.fleet.lifecycle import VehicleState
from uav_coverage.px4 import sitl
from uav_coverage.px4.bridge import RATE, Bridge
from uav_coverage.px4.checklist import readings
from uav_coverage.px4.link import Link
from uav_coverage.px4.transport import open_transport
from uav_coverage.ros import messages
from uav_coverage.ros.node import CoverageNode, Inbox

STATE_PERIOD = 0.5


class Px4BridgeNode(CoverageNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("px4_bridge", **options)
        self._name = name = self.own_name()
        index, simulated = self.mission.index[name], self.setting("simulation", False)
        sitl.check_fleet(self.scenario, simulated)
        self._drone = self.mission.drones[index]
        transport = open_transport(self.setting("url", "") or sitl.url(index))
        link = Link(transport, self.setting("system_id", 0) or index + 1)
        origin = sitl.origin_of(self.scenario)
        self._bridge = Bridge(
            self.mission, self._drone, origin, link, simulated, self.simulated_time
        )
        self._beacons = (  # they tell how high the other pads are
            None
            if origin.altitude is None or self.mission.terrain
            else Inbox(self, TransformStamped, topics.BEACON, messages.read_beacon)
        )
        self._commands = Inbox(self, TwistStamped, topics.CMD_VEL.of(name), messages.read_command)
        self._statuses = Inbox(self, DiagnosticStatus, topics.STATUS.of(name), messages.read_status)
        self._publish_pose = self.outlet(PoseStamped, topics.POSE.of(name))
        self._publish_state = self.outlet(DiagnosticStatus, topics.VEHICLE_STATE.of(name))
        self._told: VehicleState | None = None
        self._posed = self.now()
        self.every(1 / RATE, self._tick)
        if self.simulated_time:  # so that `check` need not wait for a slow simulation
            self.even_if_paused(2 * STATE_PERIOD, self._tell_state)
        self.every(STATE_PERIOD, self._tell_state)
        self.report_as(f"{name}: px4 bridge", self._problems)

    def close(self) -> None:
        self._bridge.close()

    def _tick(self) -> None:
        bridge, now, before = self._bridge, self.now(), self._bridge.state
        for status, _ in self._statuses.take(now):
            bridge.hear_agent(status.phase, status.start_id)
        for command, arrived in self._commands.take(now):
            bridge.hear_command(command, arrived)
        for beacon, arrived in self._beacons.take(now) if self._beacons else ():
            if beacon.name in self.mission.index:
                bridge.pads.hear(beacon, arrived)
        bridge.tick(now)
        if bridge.state is not before:
            self.get_logger().info(bridge.state.value)
        if bridge.pose and bridge.telemetry.positioned > self._posed:
            self._posed = bridge.telemetry.positioned
            header = self.header(bridge.telemetry.measured)
            self._publish_pose(messages.pose_message(bridge.pose, header))
        if bridge.vehicle_state(now) != self._told:
            self._tell_state()

    def _tell_state(self) -> None:
        now = self.now()
        self._told = self._bridge.vehicle_state(now)
        details = readings(self._bridge, self._drone, self.scenario.fingerprint, now)
        self._publish_state(messages.vehicle_message(self._name, self._told, details))

    def _problems(self) -> list[str]:
        return [self._told.reason] if self._told and self._told.reason else []
