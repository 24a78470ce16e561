"""Kinematic vehicles on the ROS graph: all of a scenario's, or those that `names` lists."""

import math
from typing import Any

import numpy as np
from diagnostic_msgs.msg import DiagnosticStatus
from geometry_msgs.msg import PoseStamped, TwistStamped
from sensor_msgs.msg import MultiDOFJointState

from uav_coverage import topics
from uav_coverage.geometry.types import Pose, clamp
from uav_coverage.ros import messages
from uav_coverage.ros.node import CoverageNode, Inbox
from uav_coverage.sim.fleet import STATE_PERIOD
from uav_coverage.sim.vehicles import Vehicles

COMMAND_TIMEOUT = 0.5  # s without a command before a vehicle stops; at least three periods


class SimulatorNode(CoverageNode):
    def __init__(self, **options: Any) -> None:
        super().__init__("simulator", **options)
        mission, chosen = self.mission, self.setting("names", "")
        self._names = [name.strip() for name in chosen.split(",")] if chosen else mission.names
        rows = [self.scenario.index_of(name) for name in self._names]
        self._vehicles = Vehicles(mission, self.scenario.simulation, rows)
        self._inboxes = [
            Inbox(self, TwistStamped, topics.CMD_VEL.of(name), messages.read_command)
            for name in self._names
        ]
        self._outlets = [self.outlet(PoseStamped, topics.POSE.of(name)) for name in self._names]
        self._publish_truth = self.outlet(MultiDOFJointState, topics.GROUND_TRUTH)
        self._commands = np.zeros((len(rows), 4))
        self._commanded = np.full(len(rows), -math.inf)
        self._timeout = max(COMMAND_TIMEOUT, 3 / mission.control.rate)
        self._advanced = self.now()
        self._began: float | None = None  # events count from the first motion
        if self._vehicles.batteries:
            self._state_outlets = [
                self.outlet(DiagnosticStatus, topics.VEHICLE_STATE.of(name)) for name in self._names
            ]
            self.every(STATE_PERIOD, self._tell_states)
        self.every(1 / mission.control.rate, self._tick)
        self.report_as(f"{chosen or topics.FLEET}: simulator", self._problems)

    def _tick(self) -> None:
        now = self.now()
        dt, self._advanced = clamp(now - self._advanced, 1e-9, self._timeout), now
        for row, inbox in enumerate(self._inboxes):
            for command, arrived in inbox.take(now):
                self._commands[row], self._commanded[row] = command, arrived
        self._commands[now - self._commanded > self._timeout] = 0.0
        if self._began is None and self._commands.any():
            self._began = now
        self._vehicles.advance(self._commands, dt)
        self._vehicles.apply_events(0.0 if self._began is None else now - self._began)

        header, reported = self.header(now), self._vehicles.reported().tolist()
        present = np.flatnonzero(self._vehicles.present).tolist()
        for row in present:
            self._outlets[row](messages.pose_message(Pose(*reported[row]), header))
        true = self._vehicles.poses.tolist()
        self._publish_truth(
            MultiDOFJointState(
                header=header,
                joint_names=[self._names[row] for row in present],
                transforms=[messages.transform_message(Pose(*true[row])) for row in present],
            )
        )

    def _tell_states(self) -> None:
        if batteries := self._vehicles.batteries:
            for row in np.flatnonzero(self._vehicles.present).tolist():
                state = batteries.state(row)
                self._state_outlets[row](messages.vehicle_message(self._names[row], state, {}))

    def _problems(self) -> list[str]:
        lapsed = (self.now() - self._commanded > self._timeout) & np.isfinite(self._commanded)
        return [
            f"{self._names[row]} stopped: its commands ceased" for row in np.flatnonzero(lapsed)
        ]
