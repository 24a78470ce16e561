"""One drone's whole behaviour. The offline loop and the ROS node both drive this object.

Its own pose, what it has heard and the time go in. A command and what to announce come out. Each
tick has two halves, `look` and `act`, so that `step` can measure a fleet's gradients in one batch.
"""

import math
import uuid
from collections.abc import Callable, Sequence

import numpy as np

from uav_coverage.agent.departure import Departure
from uav_coverage.agent.pilot import BarePilot, Pilot
from uav_coverage.fleet.berths import Berths
from uav_coverage.fleet.hot_spots import HotSpots
from uav_coverage.fleet.lifecycle import (
    FLYING,
    ON_ORDER,
    STANDING,
    WATCHING,
    Order,
    Phase,
    VehicleState,
)
from uav_coverage.fleet.mission import Mission
from uav_coverage.fleet.peers import (
    BEACON_PERIOD,
    POSE_TIMEOUT,
    Beacon,
    Note,
    Peer,
    PeerTable,
    Signal,
)
from uav_coverage.flight.safety_filter import SafetyFilter
from uav_coverage.geometry.types import Command, Pose, clamp
from uav_coverage.laws import catalogue
from uav_coverage.laws.interface import Law, Onboard
from uav_coverage.objective.local_gradient import Neighbourhood, Slope, slopes

LAW = "law"  # the subject of a law's notes
LISTEN_PERIOD = 0.45
TOUCHDOWN_TIME = 2.0  # s spent near the ground, still descending, before it counts as landed
DRAINING = WATCHING | {Phase.WAITING}  # the phases that a low battery ends
PLANNING = (Phase.TAKEOFF, Phase.COVERING)  # the phases in which the law is at work
URGENT_BEACONS = 3  # news is announced on this many ticks in a row, in case some are lost


class Agent:
    def __init__(
        self,
        mission: Mission,
        name: str,
        period: float,
        heard: PeerTable | None = None,
        build_law: Callable[[Onboard], Law] = catalogue.build_law,
    ) -> None:
        """`period` is the time between ticks. Agents that hear the same may share `heard`."""
        self.mission, self.name, self.period = mission, name, period
        self.index = mission.index[name]
        self.heard = heard or PeerTable(mission)
        self.hot_spots = HotSpots(mission)
        self.phase = Phase.WAITING
        #: With its z above the ground below it.
        self.pose: Pose | None = None
        self.vehicle: VehicleState | None = None
        #: Names the latest start, so that a vehicle can tell a new one from one it has obeyed.
        self.start_id = ""
        #: Whose pose topics it needs.
        self.listening: list[Peer] = []
        self._band = mission.drones[self.index].sensor.band
        self._berths = Berths(mission, self.index, period)
        self._safety = SafetyFilter(
            mission.limits, self._band, mission.airspace, period, mission.terrain
        )
        onboard = Onboard(
            mission, self.index, period, self.heard, self.hot_spots, self._berths, self._safety
        )
        self.law = build_law(onboard)
        self._pilot = (Pilot if mission.control.filter else BarePilot)(onboard, self.law)
        self._departure = Departure(onboard)
        self._claim_told = -math.inf
        self._stale_after = max(mission.limits.max_delay + 2 * period, 0.5)
        self._located = self._listened = self._announced = self._vehicle_heard = -math.inf
        self._urgent, self._battery_heeded = 0, False
        self._near_ground = 0.0
        #: Whether it has ever accepted a start.
        self.started = False
        self._set_up(onboard)

    def _set_up(self, onboard: Onboard) -> None:
        """For a subclass."""

    @property
    def duty(self) -> str:
        """Its part in a relief, if there is one."""
        return ""

    @property
    def stood_down(self) -> bool:
        """Whether, under relief, its last order was hold, home or land."""
        return False

    def rota(self, now: float) -> str:
        """Say who is to be relieved next, if there is a relief."""
        return ""

    def close(self) -> None:
        self.law.close()

    def locate(self, pose: Pose, now: float) -> None:
        """Take in the drone's own pose, in `map`."""
        self.pose, self._located = self.mission.above_ground(pose), now
        self._pilot.observe(pose)

    def located(self, now: float) -> bool:
        return now - self._located <= self._stale_after

    def hear_vehicle(self, state: VehicleState, now: float) -> None:
        self.vehicle, self._vehicle_heard = state, now
        if not state.kinematic:  # a silent one hovers in its failsafe, for who knows how long
            self._berths.keep_clear = math.inf
        if self.start_id and state.start_id not in (None, self.start_id):
            return
        if state.taken_over:
            self._enter(Phase.MANUAL)
        elif not state.flying and self.phase in (Phase.LANDING, Phase.HOLDING):
            self._enter(Phase.LANDED)
        elif (
            state.low_battery
            and not self._battery_heeded
            and state.flying
            and self.phase in DRAINING
        ):
            self._enter(Phase.LANDING if self._pilot.homeless else Phase.HOMING)
        self._battery_heeded = state.low_battery and state.flying  # so the operator can overrule

    def add_hot_spots(self, points: Sequence[complex], now: float) -> bool:
        """Take in hot spots, and return whether any was new."""
        new = self.hot_spots.add(points)
        if new:
            self.law.disturb(now)
        return new

    def obey(self, order: Order, now: float) -> tuple[bool, str]:
        """Return whether the order is accepted, and the new phase or the reason."""
        if order is Order.CLEAR:
            return False, "the scenario has no relief, so there is nothing to clear"
        aloft = self.phase in (Phase.WAITING, Phase.LANDED) and self._airborne()
        phase = ON_ORDER[Phase.HOLDING if aloft else self.phase].get(order)
        if phase is None:
            return False, "a pilot or a failsafe has the vehicle; start takes it back"
        if order is not Order.LAND and self.vehicle and self.vehicle.touching_down:
            return False, "it is touching down, and only its pilot can stop that"
        if order is Order.HOME and self._pilot.homeless:
            return False, self._pilot.homeless
        if order is not Order.START:
            self._departure.asked = None
            self._enter(phase)
            return True, phase.value
        return self._obey_start(phase, now)

    def _obey_start(self, phase: Phase, now: float) -> tuple[bool, str]:
        if refusal := self.refusal(now):
            return False, refusal
        if self.pose and (blocker := self._departure.blocker(self.pose, self.listening, now)):
            if self._departure.asked is None:
                self._departure.asked, self._urgent = now, URGENT_BEACONS
            return True, f"{phase.value} as soon as {blocker} keeps clear"
        self._start(phase, now)
        return True, phase.value

    def refusal(self, now: float) -> str | None:
        """Return why the drone would not start now, if it would not."""
        if not self.pose or not self.located(now):
            return "no fresh pose of its own"
        if self.vehicle:
            if now - self._vehicle_heard > POSE_TIMEOUT:
                return "the vehicle's driver has gone silent"
            if self.vehicle.low_battery:
                return "the battery is low"
            if not self.vehicle.ready:
                return self.vehicle.reason or "the vehicle is not ready"
        if refusal := self.law.refusal():
            return refusal
        if self._airborne():
            return None
        beside = [peer for peer in self.listening if not self._departure.overhead(peer)]
        return self._pilot.unfit_for_takeoff(self.pose, beside, now)

    def look(self, now: float) -> Neighbourhood | None:
        """Begin a tick, and return the neighbourhood that `act` needs measured, if any."""
        pose = self.pose
        if not pose or not self.located(now):
            return None
        if now - self._listened > LISTEN_PERIOD:
            self._listen(pose, now)
        if self._departure.asked is not None and (
            self._departure.lapsed(now) or not self._obey_start(Phase.TAKEOFF, now)[0]
        ):
            self._departure.asked = None
        if self.phase is Phase.TAKEOFF and pose.z >= self._pilot.floor:
            self.phase = Phase.COVERING
        return self.law.look(pose, self.listening, now) if self.phase in PLANNING else None

    def act(self, now: float, slope: Slope | None) -> Command:
        """End the tick, and return the command. In doubt it is zero."""
        pose, command = self.pose, Command()
        if pose and self.phase in FLYING and self.located(now):
            if self.phase is Phase.HOMING and self._pilot.is_home(pose, now):
                self._enter(Phase.LANDING)
            if slope:
                self.law.learn(slope, self.listening, now)
            age, vertical = now - self._located, self._vertical(pose)
            command = self._pilot.fly(self.phase, pose, age, self.listening, now, vertical)
            if self.phase is Phase.LANDING:
                self._notice_touchdown()
        if not math.isfinite(sum(command)):
            command = Command()
        self._pilot.note(command, now)
        return command

    def think(self, now: float) -> None:
        """Let the law do its slow work. Call it once the command is sent."""
        if self.phase in PLANNING and self.located(now):
            self.law.think(now)
            if self.law.finished:
                self._enter(Phase.HOMING)

    @property
    def talks(self) -> bool:
        """Whether it sends notes, and so needs to hear them."""
        return self.law.talks

    def tell(self, now: float) -> list[Note]:
        """Return the notes that are due."""
        data = self.law.tell(now) if self.phase in PLANNING and self.located(now) else None
        return [Note(self.name, LAW, data)] if data else []

    def hear_note(self, note: Note, now: float) -> None:
        if note.subject == LAW and note.sender != self.name and note.sender in self.mission.index:
            self.law.hear(self.mission.index[note.sender], note.data, now)

    def announce(self, now: float) -> list[Beacon]:
        """Return the beacons that are due."""
        return [b._replace(pose=self.mission.in_map(b.pose)) for b in self._beacons(now)]

    def _beacons(self, now: float) -> list[Beacon]:
        if self.law.claimed != self._claim_told:
            self._urgent, self._claim_told = URGENT_BEACONS, self.law.claimed
        due = self._urgent or now - self._announced >= BEACON_PERIOD - self.period / 2
        if not due or not self.pose or not self.located(now):
            return []
        self._urgent, self._announced = max(self._urgent - 1, 0), now
        if self.phase not in WATCHING:
            moving = self.phase is Phase.LANDING or self._departure.asked is not None
            if moving or self._airborne():
                signal = Signal.MANUAL if self.phase is Phase.MANUAL else Signal.IDLE
                return [Beacon(self.name, signal, self.pose)]
            self._departure.passable = True
            return [Beacon(self.name, Signal.GROUNDED, self.pose)]
        beacons = [Beacon(self.name, Signal.COVERING, self.pose)]
        if goal := self.law.goal(self.pose, now):
            held = self.phase is Phase.HOLDING
            beacons.append(Beacon(self.name, Signal.GOAL, self.pose if held else goal))
        return beacons

    def problems(self, now: float) -> list[str]:
        """Say what is wrong, for the operator."""
        found = []
        if not self.located(now):
            found.append("no fresh pose of its own: commanding zero")
        if self.vehicle and (self.vehicle.taken_over or self.vehicle.low_battery):
            found.append(self.vehicle.reason or "the vehicle has left the mission")
        if self.phase is Phase.WAITING and self.vehicle and self.vehicle.flying:
            found.append("found itself in the air: holding until it gets an order")
        snapshot = self.heard.snapshot(now)
        if lost := [snapshot.peers[i].name for i in snapshot.lost if i != self.index]:
            found.append(f"silent: {', '.join(lost)}")
        if strangers := [peer.name for peer in snapshot.peers if peer.index < 0]:
            found.append(f"not in this scenario: {', '.join(strangers)}")
        if self._departure.asked is not None:
            found.append("about to take off, once the drones above it keep clear")
        if self.phase in FLYING and self._pilot.trouble:
            found.append(self._pilot.trouble)
        if trouble := self.law.trouble(now):
            found.append(trouble)
        return found

    def _start(self, phase: Phase, now: float) -> None:
        self.start_id, self._berths.started = uuid.uuid4().hex[:8], now
        self._departure.asked, self._departure.passable, self.started = None, False, True
        if self.pose and phase is not self.phase:
            if self.vehicle and not self.vehicle.flying:
                self._pilot.pad_z = self.pose.z
            self._pilot.resume(self.pose)
            self.law.begin(self.pose, now, self.phase is Phase.HOLDING)
        self._enter(phase)

    def _announce_at_once(self) -> None:
        self._urgent = URGENT_BEACONS

    def _enter(self, phase: Phase) -> None:
        if phase is not self.phase:
            self.phase, self._urgent, self._near_ground = phase, URGENT_BEACONS, 0.0

    def _airborne(self) -> bool:
        if self.vehicle:
            return self.vehicle.flying
        noise = self._safety.noise
        return self.pose is not None and self.pose.z > STANDING * self._band.min + noise

    def _vertical(self, pose: Pose) -> float:
        """Return the climb rate of a take-off or a landing, and otherwise 0."""
        limits = self.mission.limits
        if self.phase is Phase.TAKEOFF:
            return min(limits.climb, (self._pilot.climb_to - pose.z) / max(2 * self.period, 1.0))
        if self.phase is Phase.LANDING:
            return -clamp(
                (pose.z - max(self._pilot.pad_z, 0.0)) / 3, limits.descent / 2.5, limits.descent
            )
        return 0.0

    def _notice_touchdown(self) -> None:
        if not self._airborne():
            self._near_ground += self.period
            last_stretch = STANDING * self._band.min / (self.mission.limits.descent / 2.5)
            if self._near_ground > last_stretch + TOUCHDOWN_TIME:
                self._enter(Phase.LANDED)

    def _listen(self, pose: Pose, now: float) -> None:
        """Choose the drones that could touch its footprint, or come near, before it next hears."""
        snapshot = self.heard.snapshot(now)
        span = snapshot.reach + self.mission.planning_sensors.reach[self.index] * pose.z
        near = np.abs(snapshot.position - pose.xy) < self._pilot.listening_range(span)
        if self.phase in FLYING:  # a vehicle whose agent has died still publishes its pose
            near |= snapshot.unbeaconed
        near[self.index] = False
        self.listening = [snapshot.peers[i] for i in near.nonzero()[0].tolist()]
        self._listened = now


def step(agents: Sequence[Agent], now: float) -> list[Command]:
    """Tick agents that share a mission and its hot spots, and return their commands."""
    views = [agent.look(now) for agent in agents]
    if not any(views):
        return [agent.act(now, None) for agent in agents]
    ground, sensors = agents[0].hot_spots.ground, agents[0].mission.planning_sensors
    measured = iter(slopes(ground, sensors, [view for view in views if view]))
    return [
        agent.act(now, next(measured) if view else None)
        for agent, view in zip(agents, views, strict=True)
    ]
