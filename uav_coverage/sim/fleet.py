"""The whole fleet offline: the same agents as on the ROS graph, in one deterministic loop."""

import logging
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from uav_coverage.agent.agent import Agent, step
from uav_coverage.fleet.lifecycle import WATCHING, Order, Phase
from uav_coverage.fleet.mission import Mission
from uav_coverage.fleet.peers import Beacon, Note, PeerTable
from uav_coverage.geometry.types import Command, Floats, Ints, Pose
from uav_coverage.objective.gradient import Measurement, measure
from uav_coverage.objective.local_gradient import Slope
from uav_coverage.relief.agent import new_agent
from uav_coverage.sim.link import Link
from uav_coverage.sim.operator import Operator
from uav_coverage.sim.settings import Simulation
from uav_coverage.sim.vehicles import Vehicles

STATE_PERIOD = 0.49  # s between two reports of a vehicle's state
AT_REST = 2e-3  # m/s and rad/s, or that share of a lower speed limit
NAP = 0.95  # s; while a drone is missing, a resting fleet ticks this often to time its silence
log = logging.getLogger("uav_coverage")


class Frame(NamedTuple):
    """The true poses of the drones that are present, by their index in the scenario."""

    time: float
    agents: Ints
    poses: Floats
    measured: Measurement | None = None  # on the true footprints, if that is at hand
    phases: Sequence[Phase] = ()  # of every drone of the mission, unless all are watching
    charges: Floats | None = None  # likewise, if they are known


class Broadcast(NamedTuple):
    """All that the fleet sends in one step."""

    poses: dict[str, Pose]
    beacons: list[Beacon]
    notes: list[Note]


class Fleet:
    def __init__(self, mission: Mission, settings: Simulation) -> None:
        self._mission, self._settings = mission, settings
        self.vehicles = Vehicles(mission, settings)
        self._link: Link[Broadcast] = Link(settings)
        # With no loss everyone hears the same at the same time, so one table serves them all,
        # and a step costs time in proportion to the fleet rather than to its square.
        self._shared = None if settings.loss else PeerTable(mission)
        # With a perfect link the bare law's views are all parts of the true fleet, which can then
        # be measured once for all of them, and nobody need hear anything.
        flaws: tuple[float, ...] = (settings.position_noise, settings.delay, settings.loss)
        flaws += (len(settings.events), len(settings.orders), bool(settings.battery))
        self._one_view = not mission.control.filter and not any(flaws)
        self._measured: tuple[Floats, Measurement] | None = None
        self._steps, self._operator = 0, Operator(settings)
        self._batteries_told = -math.inf
        noisy = settings.position_noise or settings.delay or settings.loss or settings.battery
        self._may_sleep, self._asleep_until = not (noisy or mission.relief), -math.inf
        self._resting: Frame | None = None
        self._at_rest = AT_REST * min(mission.limits.speed, 1.0)
        self._faults_told: set[str] = set()
        present = np.flatnonzero(self.vehicles.present)
        self.agents = {mission.names[i]: self._new_agent(mission.names[i]) for i in present}
        self._unstarted = list(self.agents.values())

    @property
    def time(self) -> float:
        return self._steps * self._settings.step

    def frames(self, duration: float) -> Iterator[Frame]:
        """Fly for `duration` seconds, and yield the first frame and one after every step."""
        self._asleep_until = -math.inf  # the caller may have given it news
        yield self.frame()
        for _ in range(math.ceil(duration / self._settings.step - 1e-9)):
            self.advance()
            yield self.frame()

    def frame(self) -> Frame:
        self._apply_events()
        if self.time < self._asleep_until and self._resting:
            return self._resting._replace(time=self.time)
        present = np.flatnonzero(self.vehicles.present)
        true = self._one_view and self._mission.planning_sensors is self._mission.sensors
        measured = self._measure() if true else None
        poses, batteries = self.vehicles.poses[present], self.vehicles.batteries
        charges = batteries.charge if batteries else None
        frame = Frame(self.time, present, poses, measured, self._phases(), charges)
        self._resting = frame if self.time < self._asleep_until else None
        return frame

    def advance(self) -> None:
        self._apply_events()
        if self.time < self._asleep_until:
            self._steps += 1
            return
        now, agents = self.time, list(self.agents.values())
        reported = self.vehicles.reported().tolist()
        poses = {agent.name: Pose._make(reported[agent.index]) for agent in agents}
        for agent in agents:
            agent.locate(poses[agent.name], now)
        if (batteries := self.vehicles.batteries) and now - self._batteries_told >= STATE_PERIOD:
            self._batteries_told = now
            for agent in agents:
                agent.hear_vehicle(batteries.state(agent.index), now)
        self._unstarted = [
            agent
            for agent in self._unstarted
            if agent.phase is Phase.WAITING and not agent.obey(Order.START, now)[0]
        ]
        for refusal in self._operator.give_orders(agents, now, now):
            log.warning(refusal)
        as_one = self._one_view and all(agent.phase is Phase.COVERING for agent in agents)
        if not as_one:
            self._exchange(agents, poses, now)
        commands = np.zeros((len(reported), 4))
        if agents:
            flat = [value for command in self._commands(agents, as_one, now) for value in command]
            commands[[agent.index for agent in agents]] = np.reshape(flat, (-1, 4))
        self.vehicles.advance(commands, self._settings.step)
        if self._may_sleep and np.abs(commands).max() < self._at_rest:
            self._sleep(agents, now)
        self._steps += 1

    def _sleep(self, agents: list[Agent], now: float) -> None:
        """Nothing changes in a fleet at rest until a law has work to do, so skip the ticks."""
        covering = all(agent.phase is Phase.COVERING for agent in agents)
        if covering and self.vehicles.fastest() < self._at_rest:
            due = [e.time for e in self._settings.events] + [o.time for o in self._settings.orders]
            wakes = [agent.law.idle_until(now) for agent in agents]
            wakes += [time - 1e-9 for time in due if time > now + 1e-9]
            self._asleep_until = min(
                [*wakes, math.inf if self.vehicles.present.all() else now + NAP]
            )

    def _phases(self) -> list[Phase]:
        agents = self.agents
        unstarted = not self._steps and not self._mission.relief
        if unstarted or all(agent.phase in WATCHING for agent in agents.values()):
            return []
        return [agents[n].phase if n in agents else Phase.WAITING for n in self._mission.names]

    def _exchange(self, agents: list[Agent], poses: dict[str, Pose], now: float) -> None:
        beacons = [beacon for agent in agents for beacon in agent.announce(now)]
        notes = [note for agent in agents for note in agent.tell(now)]
        self._link.send(Broadcast(poses, beacons, notes), now)
        for arrived, broadcast in self._link.arrivals(now):
            self._deliver(broadcast, min(arrived, now))

    def _commands(self, agents: list[Agent], as_one: bool, now: float) -> list[Command]:
        if not as_one:
            commands = step(agents, now)
            for agent in agents:
                agent.think(now)
                self._tell_faults(agent)
            return commands
        measured = self._measure()
        found = map(Slope, measured.gradient.tolist(), measured.value.tolist())
        return [agent.act(now, slope) for agent, slope in zip(agents, found, strict=True)]

    def _tell_faults(self, agent: Agent) -> None:
        for cause, detail in agent.law.take_faults():
            if cause not in self._faults_told:  # every drone runs the same code
                self._faults_told.add(cause)
                log.warning("%s holds at %.1f s: %s\n%s", agent.name, self.time, cause, detail)

    def _measure(self) -> Measurement:
        mission, poses = self._mission, self.vehicles.poses  # each step makes a new array
        if not self._measured or self._measured[0] is not poses:
            everyone = np.arange(len(poses))
            self._measured = (
                poses,
                measure(mission.ground, mission.planning_sensors, everyone, poses),
            )
        return self._measured[1]

    def _new_agent(self, name: str) -> Agent:
        return new_agent(self._mission, name, self._settings.step, self._shared)

    def _apply_events(self) -> None:
        for event in self.vehicles.apply_events(self.time):
            self.agents.pop(event.name, None)
            if event.kind == "join":
                self.agents[event.name] = self._new_agent(event.name)
                self._unstarted.append(self.agents[event.name])

    def _deliver(self, broadcast: Broadcast, now: float) -> None:
        poses, beacons, notes = broadcast
        for note in notes:
            for agent in self.agents.values():
                if self._link.gets_through():
                    agent.hear_note(note, now)
        if self._shared:
            for name, pose in poses.items():
                self._shared.hear_pose(name, pose, now)
            for beacon in beacons:
                self._shared.hear_beacon(beacon, now)
            return
        for agent in self.agents.values():
            for peer in agent.listening:
                if peer.name in poses and self._link.gets_through():
                    agent.heard.hear_pose(peer.name, poses[peer.name], now)
            for beacon in beacons:
                if beacon.name != agent.name and self._link.gets_through():
                    agent.heard.hear_beacon(beacon, now)
