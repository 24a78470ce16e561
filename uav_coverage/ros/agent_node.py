"""One drone's agent on the ROS graph."""

from functools import partial
from typing import Any

from diagnostic_msgs.msg import DiagnosticArray, DiagnosticStatus
from geometry_msgs.msg import PoseStamped, TransformStamped, TwistStamped
from std_srvs.srv import Trigger

from uav_coverage import topics
from uav_coverage.agent.agent import step
from uav_coverage.agent.autostart import Autostart
from uav_coverage.fleet.lifecycle import FLEET_ORDERS, WATCHING, Order
from uav_coverage.geometry.types import Command
from uav_coverage.relief.agent import new_agent
from uav_coverage.ros import messages
from uav_coverage.ros.hot_spots import HotSpotExchange
from uav_coverage.ros.law_process import build_guarded_law
from uav_coverage.ros.messages import Status
from uav_coverage.ros.neighbours import Neighbours, ScenarioCheck
from uav_coverage.ros.node import CoverageNode, Inbox
from uav_coverage.ros.notes import NoteExchange
from uav_coverage.sim.operator import Operator
from uav_coverage.sim.settings import Simulation

HOUSEKEEPING_PERIOD, ROTA_PERIOD = 0.5, 2.0
LATE = 1.1  # periods between two ticks


class AgentNode(CoverageNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("agent", **options)
        name = self.own_name()
        period = 1 / self.mission.control.rate
        self._agent = agent = new_agent(self.mission, name, period, build_law=build_guarded_law)
        simulation = self.scenario.simulation
        fleet_size = len(self.mission.drones) - len(simulation.late)
        self._autostart = Autostart(agent, fleet_size, self.now() + topics.DISCOVERY_TIME)
        self._autostart.armed = self.setting("autostart", False)
        impairments = simulation if self.setting("simulate_link", False) else Simulation()
        self._neighbours = Neighbours(self, agent, impairments)
        self._operator = Operator(impairments)
        self._started: float | None = None
        self._notes = NoteExchange(self, agent, impairments) if agent.talks else None
        self._scenarios = ScenarioCheck(self, agent)
        self._hot_spots = HotSpotExchange(self, agent.hot_spots)
        self._poses = Inbox(self, PoseStamped, topics.POSE.of(name), messages.read_pose)
        self._vehicle = Inbox(
            self, DiagnosticStatus, topics.VEHICLE_STATE.of(name), messages.read_vehicle
        )
        self._publish_command = self.outlet(TwistStamped, topics.CMD_VEL.of(name))
        self._publish_beacon = self.outlet(TransformStamped, topics.BEACON)
        self._publish_status = self.outlet(DiagnosticStatus, topics.STATUS.of(name))
        self._status: Status | None = None
        self._housekept = self._ticked = self.now()
        self._thought = False
        for order in Order if self.mission.relief else FLEET_ORDERS:
            self.create_service(
                Trigger, topics.service(name, order.value), partial(self._obey, order)
            )
        if self.mission.relief:
            self._publish_rota = self.outlet(DiagnosticArray, topics.DIAGNOSTICS)
            self.every(ROTA_PERIOD, self._tell_rota)
        self.every(agent.period, self._tick)
        self.report_as(f"{name}: agent", self._problems)

    def close(self) -> None:
        self._publish_command(messages.command_message(Command(), self.header()))
        self._agent.close()

    def _tick(self) -> None:
        agent, now = self._agent, self.now()
        self._hear_own(now)
        self._neighbours.listen(now)
        self._autostart.update(now)
        if agent.started:
            self._started = now if self._started is None else self._started
            for refusal in self._operator.give_orders([agent], now - self._started, now):
                self.get_logger().warning(refusal)
        (command,) = step([agent], now)
        header = self.header()
        self._publish_command(messages.command_message(command, header))
        # On a busy computer thinking gives way to the next command, but never twice running.
        self._thought = not self._thought or now - self._ticked < LATE * agent.period
        if self._thought:
            agent.think(now)
        self._ticked = now
        for beacon in agent.announce(now):
            self._publish_beacon(messages.beacon_message(beacon, header))
        if self._notes:
            self._notes.exchange(now)
        for cause, detail in agent.law.take_faults():
            self.get_logger().error(f"{cause}\n{detail}")
        due = abs(now - self._housekept) > HOUSEKEEPING_PERIOD
        if due:
            self._housekept = now
            if self._hot_spots.exchange(now):
                agent.law.disturb(now)
        told = self._status and (self._status.phase, self._status.relief)
        if due or told != (agent.phase, agent.duty):
            self._tell_status(now)

    def _hear_own(self, now: float) -> None:
        for pose, arrived in self._poses.take(now):
            self._agent.locate(pose, arrived)
        for state, arrived in self._vehicle.take(now):
            self._agent.hear_vehicle(state, arrived)

    def _obey(self, order: Order, _: Any, response: Any) -> Any:
        now = self.now()
        self._hear_own(now)
        self._autostart.armed &= order is Order.START
        response.success, response.message = self._agent.obey(order, now)
        self.get_logger().info(f"{order.value}: {response.message}")
        self._tell_status(now)
        return response

    def _tell_status(self, now: float) -> None:
        agent = self._agent
        status = Status(
            phase=agent.phase,
            covering=agent.phase in WATCHING,
            scenario=self.scenario.fingerprint,
            start_id=agent.start_id,
            hears=tuple(peer.name for peer in agent.heard.peers.values() if not peer.silent(now)),
            refusal=agent.refusal(now) or "",
            relief=agent.duty,
            stood_down=agent.stood_down,
        )
        if status != self._status:
            self._status = status
            self._publish_status(messages.status_message(agent.name, status))

    def _tell_rota(self) -> None:
        name, rota = f"{self._agent.name}: relief", self._agent.rota(self.now())
        status = messages.diagnostic(name, DiagnosticStatus.OK, rota, {"duty": self._agent.duty})
        self._publish_rota(DiagnosticArray(header=self.header(), status=[status]))

    def _problems(self) -> list[str]:
        now = self.now()
        return self._agent.problems(now) + self._scenarios.problems(now)
