"""A scenario, once it has been read and checked."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from uav_coverage.fleet.mission import Control, Mission, Patrol
from uav_coverage.scenario.errors import ScenarioError, suggest
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.sim.settings import Simulation


@dataclass(frozen=True, eq=False)
class Scenario:
    """One mission, and how to simulate it."""

    title: str
    path: Path | None
    origin: Origin | None
    mission: Mission
    simulation: Simulation
    #: Whether a flight is judged against the limits: under `law: paper`, only if any are stated.
    has_limits: bool
    #: What was assumed in reading it, for the user to check.
    notes: tuple[str, ...]
    #: The scenario's own, if the user has chosen another law.
    written_control: Control | None = None

    def index_of(self, name: str) -> int:
        """Return an agent's place in the scenario, or raise if it has none."""
        if name not in self.mission.index:
            cause = f"has no agent called {name!r}; {suggest(name, self.mission.names[:50])}"
            raise ScenarioError(cause, "agents", self.path or "")
        return self.mission.index[name]

    @cached_property
    def fingerprint(self) -> str:
        """A hash of all that drones must agree on. Comments, layout and `simulation` are not."""
        mission, density = self.mission, self.mission.ground.density
        areas = [mission.ground.region, mission.fence, *mission.no_fly]
        areas += [zone.area for zone in density.zones]
        # Projected coordinates differ between computers in their last digits.
        parts: list[object] = [(round(a.area, 1), [round(b, 2) for b in a.bounds]) for a in areas]
        if self.origin:
            parts += [
                f"{self.origin.latitude:.7f} {self.origin.longitude:.7f}",
                self.origin.altitude,
            ]
        for drone in mission.drones:
            outline = drone.sensor.footprint.outline(8).round(6) + 0.0
            parts += [drone.name, drone.pose, drone.sensor.band, outline.tolist()]
            parts += drone.sensor.band.curve
        control = self.written_control or mission.control
        parts += [control, mission.limits, density.base, density.gaussians]
        if control.law == "paper" and control.filter:
            parts.append("filter")
        if mission.patrol not in (None, Patrol()):
            parts.append(mission.patrol)
        if mission.relief:
            parts.append(mission.relief)
        if terrain := mission.terrain:
            under = [terrain.height_at(drone.pose.xy) for drone in mission.drones]
            figures = terrain.plane, terrain.heights.mean(), terrain.heights.std(), *under
            parts += [f"{value + 1e-4:.1f}" for value in figures]
        parts += [zone.weight for zone in density.zones]
        if density.grid:
            rows, columns = density.grid.values.sum(axis=1), density.grid.values.sum(axis=0)
            parts += [f"{value:.6g}" for value in (*rows, *columns)]
            parts += [f"{density.grid.corner:.2f} {density.grid.cell:.4f}"]
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]
