"""`uav-coverage run`: start the ROS graph, watch over it, record it and stop it."""

import os
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from rclpy.context import Context
from rclpy.executors import SingleThreadedExecutor
from tqdm import tqdm

from uav_coverage import topics
from uav_coverage.progress import progress_bar, show_progress
from uav_coverage.report.flight import Flight
from uav_coverage.ros.graph import Vehicle, simulated_fleet
from uav_coverage.ros.isolation import refuse_live_names, ros_context, stay_on_localhost
from uav_coverage.ros.processes import Processes, command_line
from uav_coverage.ros.recorder_node import RecorderNode
from uav_coverage.scenario.model import Scenario
from uav_coverage.stopping import Stop

SIMULATION_DOMAIN = 87  # used when ROS_DOMAIN_ID is unset, so as to stay out of the default one
STARTUP_TIME, STARTUP_TIME_PER_DRONE = 60.0, 3.0


@dataclass(frozen=True)
class Run:
    scenario: Scenario
    duration: float
    out: Path
    vehicle: Vehicle = "kinematic"
    start: bool = False
    record: bool = False


def run_fleet(run: Run, stop: Stop) -> tuple[Flight | None, list[str]]:
    """Return the flight, if anything flew, and what went wrong."""
    stay_on_localhost()
    os.environ["ROS_DOMAIN_ID"] = os.environ.get("ROS_DOMAIN_ID") or str(SIMULATION_DOMAIN)
    with ros_context() as context, Processes() as processes:
        refuse_live_names(run.scenario, context)
        session = _Session(run, stop, context, processes)
        with session.recorder.recording:
            for spec in simulated_fleet(run.scenario, run.vehicle):
                processes.start(spec.label, command_line(spec))
            _say(f"started {len(processes.running)} nodes in ROS domain {context.get_domain_id()}")
            session.fly()
            processes.stop()
            return session.recorder.finish(), session.faults


class _Session:
    def __init__(self, run: Run, stop: Stop, context: Context, processes: Processes) -> None:
        self._run, self._stop, self._processes = run, stop, processes
        self.recorder = RecorderNode(
            run.scenario, run.out, run.record, context=context, namespace=topics.FLEET
        )
        self.faults: list[str] = []
        self._executor = SingleThreadedExecutor(context=context)
        self._executor.add_node(self.recorder)
        self._hopeless = False

    def fly(self) -> None:
        recorder, duration = self.recorder, self._run.duration
        patience = STARTUP_TIME + STARTUP_TIME_PER_DRONE * len(recorder.mission.drones)
        if not self._wait("the fleet to start", lambda: recorder.elapsed is not None, patience):
            return
        with progress_bar(duration) as bar:

            def done() -> bool:
                show_progress(bar, recorder.elapsed or 0.0, recorder.recording.score[1])
                return (recorder.elapsed or 0.0) >= duration

            self._wait("the flight to end", done, 2 * duration + patience)

    def _wait(self, what: str, done: Callable[[], bool], timeout: float) -> bool:
        """Spin until `done`. A death is reported, and ends the wait only if nothing can fly."""
        deadline = time.monotonic() + timeout
        while not self._stop.requested and not self._hopeless:
            if done():
                return True
            if time.monotonic() > deadline:
                self._fault(f"waited {timeout:.0f} s for {what}")
                break
            self._executor.spin_once(timeout_sec=0.2)
            for label, how in self._processes.newly_dead().items():
                self._fault(f"node {label} died ({how})")
                agents_left = any(name.endswith("/agent") for name in self._processes.running)
                self._hopeless |= label.endswith("/simulator") or not agents_left
        return False

    def _fault(self, text: str) -> None:
        self.faults.append(text)
        _say(text)


def _say(text: str) -> None:
    tqdm.write(text, file=sys.stderr)
