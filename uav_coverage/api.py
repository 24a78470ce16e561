"""The public functions."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from uav_coverage.fleet.lifecycle import WATCHING, Order
from uav_coverage.laws.custom.view import Neighbour, View
from uav_coverage.report.evaluation import AgentEvaluation, Evaluation, evaluate_poses
from uav_coverage.report.flight import Flight
from uav_coverage.report.recording import Recording
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.flyable import check_start, checked_duration
from uav_coverage.scenario.law_choice import law_errors, with_law, with_law_loaded
from uav_coverage.scenario.load import load_scenario
from uav_coverage.scenario.model import Scenario
from uav_coverage.sim.fleet import Fleet

__all__ = [
    "AgentEvaluation",
    "Evaluation",
    "Flight",
    "Neighbour",
    "Scenario",
    "ScenarioError",
    "View",
    "evaluate",
    "load_scenario",
    "simulate",
]


def evaluate(scenario: Scenario, poses: ArrayLike | None = None) -> Evaluation:
    """Return H, the cells and the gradient at the scenario's poses, or at `poses`.

    `poses` has one row of x, y, z and yaw for each agent, in `map`.
    """
    drones = scenario.mission.drones
    rows = scenario.mission.starts if poses is None else np.array(poses, dtype=float)
    if rows.shape != (len(drones), 4) or not np.isfinite(rows).all():
        raise ValueError(f"poses must be {len(drones)} rows of finite x, y, z and yaw")
    return evaluate_poses(scenario.mission, scenario.mission.ground, np.arange(len(drones)), rows)


def simulate(
    scenario: Scenario,
    duration: float | None = None,
    *,
    out: str | PathLike[str] | None = None,
    record: bool = False,
    law: str | type | None = None,
    on_step: Callable[[float], bool | None] | None = None,
) -> Flight:
    """Fly the whole fleet offline. The same scenario always gives the same flight.

    With `out`, write the report and the other results into that folder, and with `record` a rosbag
    too. `on_step` is called with the time after every step, and ends the flight by returning True.
    `law` replaces the scenario's: a class, a law's name, or FILE.py:Class.
    """
    scenario = with_law_loaded(with_law(scenario, law))
    check_start(scenario)
    duration = checked_duration(scenario, duration)
    if record and out is None:
        raise ValueError("record needs a folder to write to: pass out")
    with (
        law_errors("law"),
        Recording(scenario, None if out is None else Path(out), bag=record) as recording,
    ):
        for frame in Fleet(scenario.mission, scenario.simulation).frames(duration):
            watched = not frame.phases or not WATCHING.isdisjoint(frame.phases)
            recording.add(
                frame,
                frame.phases,
                scored=watched or not len(frame.agents) or _on_watch(scenario, frame.time),
            )
            if on_step and on_step(frame.time):
                break
        return recording.finish()


def _on_watch(scenario: Scenario, time: float) -> bool:
    """Under relief a time with nobody aloft counts too, unless the operator has ended the watch."""
    orders = [due for due in scenario.simulation.orders if due.time <= time and not due.name]
    ended = any(due.order in (Order.HOME, Order.LAND) for due in orders[-1:])
    searching = scenario.mission.patrol and scenario.mission.patrol.once
    return bool(scenario.mission.relief) and not ended and not searching
