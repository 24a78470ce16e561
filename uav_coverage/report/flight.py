"""The result of a run."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from uav_coverage.geometry.types import Floats
from uav_coverage.report.age_log import Ages
from uav_coverage.report.evaluation import Evaluation
from uav_coverage.report.sorties import Sorties
from uav_coverage.scenario.model import Scenario


@dataclass(frozen=True, eq=False)
class Flight:
    """A long flight is thinned evenly to fit in memory; `trajectory.csv` has every step."""

    scenario: Scenario
    summary: dict[str, Any]  # the contents of summary.json
    first: Evaluation
    last: Evaluation
    time: Floats
    objective: Floats  # H at each `time`
    covered_fraction: Floats
    pose_time: Floats
    poses: Floats  # (pose_time, agent, 4): x, y, z and yaw; NaN while a drone is absent
    out: Path | None
    ages: Ages | None = None  # on a patrol
    sorties: Sorties | None = None  # under relief, or with simulated batteries
