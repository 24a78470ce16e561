"""A user's class, made to look like any other law."""

import math
from collections.abc import Sequence

import numpy as np

from uav_coverage.fleet.peers import JUMP, Peer
from uav_coverage.geometry.types import Command, Pose
from uav_coverage.laws.custom.calling import Answer, call, instance_of
from uav_coverage.laws.custom.view import Neighbour, View
from uav_coverage.laws.interface import Fault, Law, Onboard
from uav_coverage.objective.local_gradient import Neighbourhood, Slope, neighbourhood

TROUBLE_TIME = 10.0  # s for which a fault stays in the diagnostics
# The snapshot is a moment old, so footprints this many times too far apart in it may touch now.
NEARLY_TOUCHING = 1.5


class CustomLaw(Law):
    """Keeps the goal and the faults. `_ask` is left to a subclass, which knows where it runs."""

    def __init__(self, onboard: Onboard) -> None:
        super().__init__(onboard)
        self._goal: Pose | None = None
        self._began: float | None = None
        self._claimed = self._faulted = -math.inf
        self._cause, self._causes = "", set[str]()
        self._untold: list[Fault] = []

    @property
    def claimed(self) -> float:
        return self._claimed

    def begin(self, pose: Pose, now: float, from_hold: bool) -> None:
        self._began = now if self._began is None else self._began

    def steer(self, pose: Pose, now: float) -> Command:
        answer = self._ask(pose, now)
        if answer.fault:
            self._note(answer.fault, now)
        for goal in answer.announced:
            jump = JUMP * self._onboard.mission.footprint_size
            if goal and (not self._goal or abs(goal.xy - self._goal.xy) > jump):
                self._claimed = now
            self._goal = goal
        return answer.command

    def goal(self, pose: Pose, now: float) -> Pose | None:
        return self._goal

    def trouble(self, now: float) -> str | None:
        return self._cause if now - self._faulted < TROUBLE_TIME else None

    def take_faults(self) -> list[Fault]:
        faults, self._untold = self._untold, []
        return faults

    def _ask(self, pose: Pose, now: float) -> Answer:
        raise NotImplementedError

    def _note(self, fault: Fault, now: float) -> None:
        self._cause, self._faulted = fault.cause, now
        if fault.cause not in self._causes:
            self._causes.add(fault.cause)
            self._untold.append(fault)

    def _time(self, now: float) -> float:
        return now - (self._began or 0.0)

    def _neighbours(self, now: float) -> list[Neighbour]:
        return [
            Neighbour(peer.name, peer.pose, peer.announced(now), now - peer.heard)
            for peer in self._onboard.heard.peers.values()
            if peer.index != self._onboard.own and peer.covering(now)
        ]


class InlineLaw(CustomLaw):
    """Runs in the agent's own process. One that reads the gradient gets it from the batch."""

    def __init__(self, onboard: Onboard, kind: type) -> None:
        super().__init__(onboard)
        self._law = instance_of(kind)
        self._reads_gradient = False
        self._slope: tuple[float, Slope] | None = None

    def look(self, pose: Pose, nearby: Sequence[Peer], now: float) -> Neighbourhood | None:
        if not self._reads_gradient:
            return None
        own, sensors = self._onboard.own, self._onboard.mission.planning_sensors
        snapshot = self._onboard.heard.snapshot(now)
        span = NEARLY_TOUCHING * (snapshot.reach + sensors.reach[own] * pose.z)
        near = [snapshot.peers[i] for i in np.flatnonzero(abs(snapshot.position - pose.xy) < span)]
        others = [(p.index, p.pose) for p in near if p.index != own and p.covering(now)]
        return neighbourhood(sensors, own, pose, others)

    def learn(self, slope: Slope, nearby: Sequence[Peer], now: float) -> None:
        self._slope = now, slope

    def _ask(self, pose: Pose, now: float) -> Answer:
        mission, own, ground = (
            self._onboard.mission,
            self._onboard.own,
            self._onboard.hot_spots.ground,
        )
        view = View(mission, own, ground, self._time(now), pose, lambda: self._neighbours(now))
        if self._slope and self._slope[0] == now:
            view._measured = self._slope[1].gradient
        answer = call(self._law, view)
        self._reads_gradient = answer.read_gradient
        return answer
