"""The last that the ground has heard of each drone, and how old that is."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from uav_coverage.fleet.lifecycle import Phase
from uav_coverage.fleet.peers import Beacon, Signal
from uav_coverage.geometry.types import Pose
from uav_coverage.scenario.model import Scenario
from uav_coverage.topics import FLEET

# An agent sends a beacon and its diagnostics once a second, so two of each are missing by then.
STALE = 2.3
Values = Mapping[str, str]


@dataclass
class DroneNews:
    """Each `…_at` is when that arrived."""

    pose: Pose | None = None
    pose_at: float = -math.inf
    goal: Pose | None = None
    goal_at: float = -math.inf
    status: Values = field(default_factory=dict)
    agent_at: float = -math.inf  # its status is latched, and so is no sign of life
    vehicle: Values = field(default_factory=dict)
    vehicle_at: float = -math.inf

    @property
    def phase(self) -> Phase | None:
        return next((phase for phase in Phase if phase.value == self.status.get("phase")), None)

    def located(self, now: float) -> bool:
        return now - self.pose_at < STALE

    def speaks(self, now: float) -> bool:
        return now - self.agent_at < STALE

    def covers(self, now: float) -> bool:
        counts = self.status.get("covering") != "false" or self.phase is Phase.WAITING
        return counts and self.located(now)

    def fresh_vehicle(self, now: float) -> Values:
        return self.vehicle if now - self.vehicle_at < STALE else {}

    def charge(self, now: float) -> float | None:
        values = self.fresh_vehicle(now)
        try:
            charge = float(values.get("charge") or values.get("battery", ""))
        except ValueError:
            return None
        return charge if 0 <= charge <= 1 else None

    def alarm(self, now: float) -> str | None:
        """Say in a few words what is stale, if anything is."""
        if not self.speaks(now):
            return (
                f"silent {_age(now - self.agent_at)}" if self.agent_at > -math.inf else "not heard"
            )
        if not self.located(now):
            return f"no position {_age(now - self.pose_at)}" if self.pose else "no position"
        return None


class News:
    def __init__(self, scenario: Scenario) -> None:
        self._fingerprint = scenario.fingerprint
        self.drones = {name: DroneNews() for name in scenario.mission.names}
        self._rota = "", -math.inf
        self._diagnostics: dict[str, dict[str, tuple[str, float]]] = {
            owner: {} for owner in (*self.drones, FLEET)
        }

    def hear_beacon(self, beacon: Beacon, now: float) -> None:
        if drone := self.drones.get(beacon.name):
            drone.agent_at = max(drone.agent_at, now)
            if beacon.signal is Signal.GOAL:
                drone.goal, drone.goal_at = beacon.pose, now

    def hear_diagnostic(self, source: str, text: str, now: float) -> None:
        """`source` is a drone's name or the fleet's, a colon, and which node speaks."""
        owner, _, node = source.partition(": ")
        if owner in self.drones and node == "relief":
            self._rota = text, now
            return
        if owner in self.drones and node == "agent":
            self.drones[owner].agent_at = max(self.drones[owner].agent_at, now)
        if owner in self._diagnostics:
            recent = {
                n: said for n, said in self._diagnostics[owner].items() if now - said[1] < STALE
            }
            self._diagnostics[owner] = recent | {node: (text, now)}

    def rota(self, now: float) -> str:
        """Say who is due to be relieved. Every agent does, so the latest word is taken."""
        text, heard = self._rota
        return text if now - heard < 2 * STALE else ""

    def problems(self, owner: str, now: float) -> list[str]:
        """Return what is wrong with a drone, or with the fleet, each thing once."""
        return list(dict.fromkeys(self._problems(owner, now)))

    def _problems(self, owner: str, now: float) -> Iterator[str]:
        for text, heard in self._diagnostics[owner].values():
            if now - heard < STALE and text != "ok":
                yield from (part for part in text.split("; ") if not self._shown(part, now))
        if drone := self.drones.get(owner):
            if drone.vehicle and not drone.fresh_vehicle(now):
                yield f"its vehicle's driver is silent {_age(now - drone.vehicle_at)}"
            if drone.status.get("scenario", self._fingerprint) != self._fingerprint:
                yield "it carries a different scenario than this map"

    def _shown(self, problem: str, now: float) -> bool:
        """One silent drone is marked once, and not again by everyone who misses it."""
        kind, _, names = problem.partition(": ")
        return kind == "silent" and all(
            name in self.drones and self.drones[name].alarm(now) for name in names.split(", ")
        )


def _age(seconds: float) -> str:
    return f"for {seconds:.0f} s" if seconds < 120 else f"for {seconds // 60:.0f} min"
