"""H and the covered share through a flight. Offline, many frames are measured in one batch."""

import math

import numpy as np

from uav_coverage.fleet.mission import Mission
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.ground import Ground
from uav_coverage.report.thinning import Thinned
from uav_coverage.report.true_sight import score
from uav_coverage.sim.fleet import Frame

MOST_SCORES = 20_000
POSES_PER_BATCH = 400  # beyond this, a larger batch is no cheaper for each pose
CAST_PERIOD = 2.0  # s between two values over terrain, where each takes rays to be cast
Score = tuple[float, float, float]  # time, H and the covered share


class Scores:
    def __init__(self, mission: Mission) -> None:
        self._mission, self._sensors, self._ground = mission, mission.sensors, mission.ground
        self._cast, self._uncast = -math.inf, list[Frame]()
        self._kept: Thinned[Score] = Thinned(MOST_SCORES)
        self._waiting: list[Frame] = []  # each differs from the one before
        self._times: list[list[float]] = []  # at which each of those was the fleet's state
        self._state: tuple[bytes, bytes] | None = None
        self._latest: Score = (0.0, 0.0, 0.0)

    def add(self, frame: Frame, ground: Ground) -> None:
        if ground is not self._ground or frame.measured:
            self._measure()
            self._ground, self._state = ground, None
        if self._mission.terrain:
            return self._add_over_terrain(frame)
        if frame.measured:
            return self._keep(
                frame.time, frame.measured.objective, frame.measured.covered_fraction(ground)
            )
        # A fleet at rest, as it is for most of a long flight, is not measured again.
        state = frame.agents.tobytes(), frame.poses.round(9).tobytes()
        if state != self._state:
            self._state = state
            self._waiting.append(frame)
            self._times.append([])
        if not self._waiting:
            return self._keep(frame.time, *self._latest[1:])
        self._times[-1].append(frame.time)
        full = len(self._waiting) * len(frame.agents) >= POSES_PER_BATCH
        return self._measure() if full or len(self._times[-1]) > POSES_PER_BATCH else None

    def latest(self) -> Score:
        self._measure()
        return self._latest

    def all(self) -> list[Score]:
        self._measure()
        self._cast_rays()
        return self._kept.items()

    def _add_over_terrain(self, frame: Frame) -> None:
        self._uncast = [frame]
        if frame.time - self._cast >= CAST_PERIOD - 1e-6:
            self._cast_rays()

    def _cast_rays(self) -> None:
        for frame in self._uncast:
            state, self._cast = (frame.agents.tobytes(), frame.poses.round(3).tobytes()), frame.time
            same, self._state = state == self._state, state
            found = self._latest[1:] if same else score(self._mission, self._ground, *frame[1:3])
            self._keep(frame.time, *found)
        self._uncast = []

    def _keep(self, time: float, objective: float, covered: float) -> None:
        self._latest = time, objective, covered
        self._kept.add(self._latest)

    def _measure(self) -> None:
        frames, times, self._waiting, self._times = self._waiting, self._times, [], []
        if not frames:
            return
        scenes = np.arange(len(frames)).repeat([len(frame.agents) for frame in frames])
        agents = np.concatenate([frame.agents for frame in frames])
        poses = np.concatenate([frame.poses for frame in frames])
        measured = measure(self._ground, self._sensors, agents, poses, scenes)
        objective = np.bincount(scenes, measured.value, len(frames))
        covered = np.bincount(scenes, measured.areas(), len(frames)) / self._ground.area
        for moments, value, share in zip(
            times, objective.tolist(), covered.clip(0, 1).tolist(), strict=True
        ):
            for time in moments:
                self._keep(time, value, share)
