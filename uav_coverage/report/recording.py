"""Follow a flight frame by frame, offline or live, and turn it into results."""

import math
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from uav_coverage.fleet.lifecycle import Phase
from uav_coverage.geometry.types import Floats
from uav_coverage.report.age_log import AgeLog
from uav_coverage.report.evaluation import evaluate_poses
from uav_coverage.report.flight import Flight
from uav_coverage.report.metrics import Metrics
from uav_coverage.report.outputs import Outputs
from uav_coverage.report.scores import Score, Scores
from uav_coverage.report.sorties import Sorties
from uav_coverage.report.summary import summarise
from uav_coverage.report.thinning import Thinned
from uav_coverage.scenario.model import Scenario
from uav_coverage.sim.fleet import Frame

if TYPE_CHECKING:
    from uav_coverage.report.bag import Bag

# Frames kept for the report: so many for a small fleet, and fewer as the fleet grows.
MOST_FRAMES, MOST_POSES, FEWEST_FRAMES = 1024, 40_000, 16


class Recording(ExitStack):
    """Results reach `out` only in `finish`, so a run that fails leaves earlier ones alone."""

    def __init__(
        self, scenario: Scenario, out: Path | None, bag: bool = False, speed_window: float = 0.0
    ) -> None:
        super().__init__()
        self._scenario, mission = scenario, scenario.mission
        #: What H is measured on. A live flight replaces it when hot spots are added.
        self.ground = mission.ground
        self.metrics = Metrics(mission, scenario.has_limits, speed_window)
        self._scores = Scores(mission)
        most = min(MOST_FRAMES, max(MOST_POSES // len(mission.drones), FEWEST_FRAMES))
        self._frames: Thinned[Frame] = Thinned(most)
        self._ages = AgeLog(mission) if mission.patrol else None
        self._sorties = Sorties(mission) if mission.relief or scenario.simulation.battery else None
        self._yaws: Floats = np.array([drone.pose.yaw for drone in mission.drones])
        self._last: Frame | None = None  # that was scored
        self._outputs: Outputs | None = None
        self._bag: Bag | None = None
        with ExitStack() as opened:  # closes them again if the next one fails
            if out:
                self._outputs = opened.enter_context(Outputs(out, mission.names))
            if bag and self._outputs:
                from uav_coverage.report import bag as bags  # rosbags is slow to import

                self._bag = opened.enter_context(bags.Bag(self._outputs.bag_folder(), mission))
            self.push(opened.pop_all())

    @property
    def empty(self) -> bool:
        return not self._frames.items()

    @property
    def score(self) -> Score:
        """The latest time, H and covered fraction."""
        return self._scores.latest()

    def add(self, frame: Frame, phases: Sequence[Phase] = (), scored: bool = True) -> None:
        """Take in a frame. One that is not `scored`, such as the final landing, leaves H alone."""
        frame = frame._replace(poses=self._unwrapped(frame))
        self.metrics.add(frame, phases)
        if self._sorties:
            self._sorties.add(frame, phases)
        if scored:
            self._scores.add(frame, self.ground)
            self._last = frame
            if self._ages:
                self._ages.add(frame, float(self.metrics.distances.sum()))
        self._frames.add(frame._replace(measured=None, phases=()))
        if self._outputs:
            self._outputs.add(frame)
        if self._bag:
            self._bag.add(frame, self.ground, *self.score[1:])

    def _unwrapped(self, frame: Frame) -> Floats:
        """Return the poses with each yaw near the last, however many turns that takes."""
        poses = frame.poses.copy()
        if poses[:, 3].tobytes() != self._yaws[frame.agents].tobytes():
            poses[:, 3] += math.tau * np.rint((self._yaws[frame.agents] - poses[:, 3]) / math.tau)
            self._yaws[frame.agents] = poses[:, 3]
        return poses

    def finish(self) -> Flight:
        mission, frames = self._scenario.mission, self._frames.items()
        poses = np.full((len(frames), len(mission.drones), 4), np.nan)
        for row, frame in zip(poses, frames, strict=True):
            row[frame.agents] = frame.poses
        last = self._last or frames[-1]
        time, objective, covered = np.array(self._scores.all()).T
        flight = Flight(
            scenario=self._scenario,
            summary={},
            first=evaluate_poses(mission, mission.ground, frames[0].agents, frames[0].poses),
            last=evaluate_poses(mission, self.ground, last.agents, last.poses),
            time=time,
            objective=objective,
            covered_fraction=covered,
            pose_time=np.array([frame.time for frame in frames]),
            poses=poses,
            out=self._outputs.folder if self._outputs else None,
            sorties=self._sorties,
            ages=self._ages.finish() if self._ages else None,
        )
        flight.summary.update(summarise(flight, self.metrics, self.ground))
        if self._bag:
            self._bag.close()
        if self._outputs:
            self._outputs.publish(flight, self.ground)
        return flight
