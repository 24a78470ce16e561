"""The live map on the ROS graph. It listens and calls as any operator's tool may."""

import socket
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from geometry_msgs.msg import PoseStamped, TransformStamped

from uav_coverage import topics
from uav_coverage.fleet.hot_spots import HotSpots
from uav_coverage.fleet.lifecycle import FLEET_ORDERS, Order
from uav_coverage.ros import messages
from uav_coverage.ros.hot_spots import HotSpotExchange
from uav_coverage.ros.live_orders import LiveOrders
from uav_coverage.ros.node import CoverageNode, Inbox
from uav_coverage.scenario.model import Scenario
from uav_coverage.web.address import DEFAULT_PORT, listen, url_of
from uav_coverage.web.news import News
from uav_coverage.web.picture import Picture
from uav_coverage.web.routes import Controls
from uav_coverage.web.server import Server
from uav_coverage.web.spot_edits import SpotEdits
from uav_coverage.web.token import Token

PERIOD = 0.2
TOKEN_PERIOD = 60.0


class WebNode(CoverageNode):
    def __init__(
        self,
        scenario: Scenario | None = None,
        listener: socket.socket | None = None,
        **options: Any,
    ) -> None:
        super().__init__("web", scenario, **options)
        listener = listener or listen(
            self.setting("address", str(DEFAULT_PORT)), "parameter address"
        )
        names, domain = self.mission.names, self.context.get_domain_id()
        self._news, hot_spots = News(self.scenario), HotSpots(self.mission)
        self._picture, self._edits = (
            Picture(self.scenario, self._news, hot_spots),
            SpotEdits(hot_spots),
        )
        self._exchange = HotSpotExchange(self, hot_spots)
        self._beacons = Inbox(self, TransformStamped, topics.BEACON, messages.read_beacon)
        self._diagnostics = Inbox(self, DiagnosticArray, topics.DIAGNOSTICS, _read_diagnostics)
        self._inboxes = {
            name: (
                Inbox(self, PoseStamped, topics.POSE.of(name), messages.read_pose),
                Inbox(self, DiagnosticStatus, topics.STATUS.of(name), _read_values),
                Inbox(self, DiagnosticStatus, topics.VEHICLE_STATE.of(name), _read_values),
            )
            for name in names
        }
        orders = list(Order if self.mission.relief else FLEET_ORDERS)
        self._orders = LiveOrders(names, orders, self.context)
        token = Token(listener.getsockname()[:2], domain, self.scenario.fingerprint)
        if not token.kept:
            self.get_logger().warning("cannot store the token, so a restart changes the address")
        controls = Controls(names, orders, self._orders.give, self._edits.ask)
        self._server = Server(listener, token.value, controls)
        self._server.post({"site": self._picture.site() | {"domain": domain}})
        self.every(PERIOD, self._tick)
        self.even_if_paused(TOKEN_PERIOD, token.keep)
        print(f"Live map: {url_of(listener, token.value)}", flush=True)

    def close(self) -> None:
        self._server.close()
        self._orders.close()

    def _tick(self) -> None:
        now = self.now()
        self._listen(now)
        self._edits.carry_out(self.get_clock().now().nanoseconds / 1e9)
        self._exchange.exchange(now)
        self._server.post(self._picture.parts(now))

    def _listen(self, now: float) -> None:
        for name, (poses, statuses, vehicles) in self._inboxes.items():
            drone = self._news.drones[name]
            for heard in poses.take(now):
                drone.pose, drone.pose_at = heard
            for status, _ in statuses.take(now):
                drone.status = status
            for report in vehicles.take(now):
                drone.vehicle, drone.vehicle_at = report
        for beacon, arrived in self._beacons.take(now):
            self._news.hear_beacon(beacon, arrived)
        for reports, arrived in self._diagnostics.take(now):
            for source, text in reports:
                self._news.hear_diagnostic(source, text, arrived)


def _read_values(message: Any) -> dict[str, str]:
    return {"reason": message.message} | {pair.key: pair.value for pair in message.values}


def _read_diagnostics(message: Any) -> list[tuple[str, str]]:
    return [(status.name, status.message) for status in message.status]
