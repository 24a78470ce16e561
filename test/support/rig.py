"""The real agent and the real bridge, over real MAVLink, to a fake autopilot. Time is simulated."""

from dataclasses import asdict

import numpy as np
from pymavlink.dialects.v20 import common as mavlink

from support import autopilot as px4
from support.autopilot import Autopilot, free_port
from support.processes import wait_until
from support.scenarios import scenario
from uav_coverage.agent.agent import step
from uav_coverage.fleet.lifecycle import Order, Phase
from uav_coverage.px4.bridge import Bridge
from uav_coverage.px4.checklist import findings, readings
from uav_coverage.px4.link import Link
from uav_coverage.px4.machine import State
from uav_coverage.px4.transport import open_transport
from uav_coverage.relief.agent import new_agent

ARM, SET_MODE = mavlink.MAV_CMD_COMPONENT_ARM_DISARM, mavlink.MAV_CMD_DO_SET_MODE
HOME = (-33.9, 151.2, 40.0)
PEAK = {"gaussians": [{"center": [90, 60], "sigma": 5, "weight": 300}]}


class Rig:
    def __init__(self, simulated=False, ground=None, keys=None, **options):
        origin = {"latitude": HOME[0], "longitude": HOME[1]} | (
            {"altitude": ground} if ground else {}
        )
        self.site = scenario((0, 0, 0, 0), origin=origin, density=PEAK, **keys or {})
        self.port, self.now, self._simulated = free_port(), 0.0, simulated
        self.px4 = Autopilot(self.port, HOME, **options)
        self.agent = new_agent(self.site.mission, "uav1", 0.1)
        self.agent_alive = self.bridge_alive = True
        self.states = []
        self.new_bridge()

    def new_bridge(self):
        self.link, mission = Link(open_transport(f"udp://:{self.port}"), 1), self.site.mission
        self.bridge = Bridge(
            mission, mission.drones[0], self.site.origin, self.link, self._simulated
        )

    @property
    def reason(self):
        return self.bridge.vehicle_state(self.now).reason

    def run(self, seconds):
        """Return the true path, north-east-down."""
        path = []
        for tick in range(round(seconds * 20)):
            self.now += 0.05
            self.px4.tick(self.now)
            path.append(self.px4.ned.copy())
            if self.bridge_alive:
                self.bridge.tick(self.now)
                if self.bridge.state not in self.states[-1:]:
                    self.states.append(self.bridge.state)
                if self.bridge.pose:
                    self.agent.locate(self.bridge.pose, self.now)
                self.agent.hear_vehicle(self.bridge.vehicle_state(self.now), self.now)
            if self.agent_alive and tick % 2:
                self.bridge.hear_agent(self.agent.phase, self.agent.start_id)
                self.bridge.hear_command(step([self.agent], self.now)[0], self.now)
                self.agent.think(self.now)
        return np.array(path)

    def order(self, order, seconds):
        accepted, why = self.agent.obey(order, self.now)
        assert accepted, why
        return self.run(seconds)

    def take_off(self, seconds=11):
        self.run(3)
        self.order(Order.START, seconds)
        assert self.bridge.state is State.MISSION
        return self

    def check(self, **others):
        """Return the pre-flight check's findings, by item."""
        mission = self.site.mission
        values = asdict(self.bridge.vehicle_state(self.now))
        values |= readings(self.bridge, mission.drones[0], "", self.now)
        texts = {k: str(v).lower() if isinstance(v, bool) else str(v) for k, v in values.items()}
        found = findings("uav1", {"uav1": texts, **others}, {}, {"uav1": ""}, False)
        return {finding.item: finding for finding in found}

    def stop_bridge(self):
        """It waits for an answer, so the autopilot must run beside it."""
        with self.px4.in_real_time():
            self.bridge.close()
            closed = self.px4.now
            wait_until(lambda: self.px4.now > closed + 0.15, "the autopilot to hear it all")

    def assert_latched(self, why):
        """Whatever the agent or PX4 does next, the bridge stays out until the next start."""
        assert self.bridge.state is State.RELEASED
        assert why in self.reason
        before = len(self.px4.setpoints), len(self.px4.asked(SET_MODE)), len(self.px4.asked(ARM))
        self.run(8)
        assert before == (
            len(self.px4.setpoints),
            len(self.px4.asked(SET_MODE)),
            len(self.px4.asked(ARM)),
        )
        assert self.px4.mode != px4.OFFBOARD
        assert self.agent.phase is Phase.MANUAL
