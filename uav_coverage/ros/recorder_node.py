"""Records a live flight, from the first drone's start, and writes its results at the end."""

from pathlib import Path
from typing import Any

import numpy as np
from diagnostic_msgs.msg import DiagnosticStatus
from sensor_msgs.msg import MultiDOFJointState

from uav_coverage import topics
from uav_coverage.fleet.lifecycle import FLYING, WATCHING, Phase
from uav_coverage.geometry.types import Pose
from uav_coverage.report.flight import Flight
from uav_coverage.report.outputs import REPORT, default_folder
from uav_coverage.report.recording import Recording
from uav_coverage.ros import messages
from uav_coverage.ros.fleet_view import FleetView
from uav_coverage.ros.node import CoverageNode, Inbox
from uav_coverage.ros.tracks import Tracks
from uav_coverage.scenario.model import Scenario

# Positions are noisy estimates, so speeds are taken over this long.
SPEED_WINDOW = 1.0


class RecorderNode(CoverageNode):
    def __init__(
        self,
        scenario: Scenario | None = None,
        out: Path | None = None,
        bag: bool = False,
        **options: Any,
    ) -> None:
        super().__init__("recorder", scenario, **options)
        out = out or Path(self.setting("out", "") or default_folder(str(self.scenario.path)))
        self.recording = Recording(self.scenario, out, self.setting("record", bag), SPEED_WINDOW)
        self.view = FleetView(self)
        #: Cleared for the final landing, so that the results describe the mission. Nor does
        #: any time count in which the watch has ended, as after the operator's `land`.
        self.scoring = True
        #: Seconds recorded, or None before the start.
        self.elapsed: float | None = None
        self._began = 0.0
        self._before: tuple[float, dict[str, Pose]] | None = None
        self._tracks = Tracks(1 / self.mission.control.rate, self.simulated_time)
        self._truths = Inbox(self, MultiDOFJointState, topics.GROUND_TRUTH, _read_truth)
        self._truth_heard = -np.inf
        drains = self.mission.relief or self.scenario.simulation.battery
        self._vehicles = [
            Inbox(self, DiagnosticStatus, topics.VEHICLE_STATE.of(name), messages.read_vehicle)
            for name in (self.mission.names if drains else ())
        ]
        self._charges = np.full(len(self._vehicles), np.nan)
        self.every(1 / self.mission.control.rate, self._tick)

    def finish(self) -> Flight | None:
        """Write the results, if any pose was heard."""
        with self.recording:
            if self.recording.empty and self._before:
                self.recording.add(self.view.frame(0.0, self._before[1]))
            return None if self.recording.empty else self.recording.finish()

    def close(self) -> None:
        if (flight := self.finish()) and flight.out:
            self.get_logger().info(f"report: {(flight.out / REPORT).resolve()}")

    def _tick(self) -> None:
        now = self.now()
        self.view.update(now, self._tracks)
        self.recording.ground = self.view.hot_spots.ground
        for index, inbox in enumerate(self._vehicles):
            for state, _ in inbox.take(now):
                self._charges[index] = np.nan if state.charge is None else state.charge
        fresh = self.view.fresh(now)
        truths = self._truths.take(now)
        whole = [truth for truth, _ in truths if 2 * len(truth[1].keys() & fresh) > len(fresh)]
        if whole:  # one simulator flies the fleet, and its stamps are exact
            stamp, poses = whole[-1]
            time = self.time_of(stamp)
            self._truth_heard = now
            self._add(time, {name: poses[name] for name in poses if name in self.mission.index})
        for time, poses in self._tracks.frames() if now - self._truth_heard > 1.0 else ():
            self._add(time, poses)

    def _add(self, time: float, poses: dict[str, Pose]) -> None:
        statuses, relief = self.view.statuses, self.mission.relief
        unheard = Phase.WAITING if relief else Phase.COVERING
        phases = [statuses[n].phase if n in statuses else unheard for n in self.mission.names]
        if self.elapsed is None:
            if not any(status.phase in FLYING for status in statuses.values()):
                self._before = time, poses
                return
            self._began, first = self._before or (time, poses)
            self.elapsed = 0.0
            self.recording.add(self.view.frame(0.0, first), phases)
        if time - self._began > self.elapsed + 1e-3:
            self.elapsed = round(time - self._began, 4)
            frame = self.view.frame(self.elapsed, poses)
            if self._vehicles:
                frame = frame._replace(charges=self._charges.copy())
            # Under relief an empty sky is a gap in the watch, unless the operator wanted it.
            watching = any(phases[index] in WATCHING for index in frame.agents) or bool(
                relief and not all(status.stood_down for status in statuses.values())
            )
            self.recording.add(frame, phases, self.scoring and watching)


def _read_truth(message: Any) -> tuple[float, dict[str, Pose]]:
    poses = map(messages.read_transform, message.transforms)
    stamp = message.header.stamp.sec + message.header.stamp.nanosec / 1e9
    return stamp, dict(zip(message.joint_names, poses, strict=False))
