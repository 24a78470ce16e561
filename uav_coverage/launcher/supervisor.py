"""One `run`, from the start of its nodes to its last landing."""

import math
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from diagnostic_msgs.msg import DiagnosticStatus
from rclpy.context import Context
from rclpy.executors import SingleThreadedExecutor
from tqdm import tqdm

from uav_coverage import topics
from uav_coverage.fleet.lifecycle import Order, Phase, VehicleState
from uav_coverage.launcher.node_list import Vehicle
from uav_coverage.launcher.processes import Processes
from uav_coverage.progress import progress_bar, show_progress
from uav_coverage.relief.reports import Duty
from uav_coverage.ros.messages import read_vehicle
from uav_coverage.ros.node import Inbox
from uav_coverage.ros.orders import Dispatcher
from uav_coverage.ros.recorder_node import RecorderNode
from uav_coverage.scenario.model import Scenario
from uav_coverage.stopping import Stop, describe_exit

STARTUP_TIME, STARTUP_TIME_PER_DRONE = 60.0, 3.0
ORDER_TIMEOUT = 10.0
DISARMING_TIME = 3.0  # s from touchdown, for the bridges to disarm before they are stopped


@dataclass(frozen=True)
class Run:
    scenario: Scenario
    duration: float
    out: Path
    vehicle: Vehicle = "kinematic"
    start: bool = False
    record: bool = False
    px4_build: Path | None = None  # to start PX4 too
    web: str = ""  # where to serve the live map, as [HOST:]PORT


class Supervisor:
    def __init__(self, run: Run, stop: Stop, context: Context, processes: Processes) -> None:
        self._run, self._stop, self._processes, self._context = run, stop, processes, context
        self._names = run.scenario.mission.names
        self.recorder = RecorderNode(
            run.scenario, run.out, run.record, context=context, namespace=topics.FLEET
        )
        self.faults: list[str] = []
        self._executor = SingleThreadedExecutor(context=context)
        self._executor.add_node(self.recorder)
        self._patience = STARTUP_TIME + STARTUP_TIME_PER_DRONE * len(self._names)
        self._hopeless = False
        self._vehicles: dict[str, VehicleState] = {}
        self._flown: set[str] = set()
        self._inboxes = {
            name: Inbox(
                self.recorder, DiagnosticStatus, topics.VEHICLE_STATE.of(name), read_vehicle
            )
            for name in (self._names if run.vehicle == "px4" else ())
        }

    def fly(self) -> None:
        recorder, px4 = self.recorder, self._run.vehicle == "px4"
        if px4 and not self._start():
            return
        patience = math.inf if px4 and not self._run.start else self._patience
        if self._wait("the fleet to start", lambda: recorder.elapsed is not None, patience):
            self._cover()
            if px4 and not self._stop.requested:
                self._land()

    def _start(self) -> bool:
        if not self._run.start:
            say("waiting for `uav-coverage start`, or a call to /coverage/start")
            return True
        statuses = self.recorder.view.statuses

        def refusals() -> dict[str, str]:
            found = {name: "its agent is not heard" for name in self._names if name not in statuses}
            for name, status in statuses.items():
                vehicle = self._vehicles.get(
                    name, VehicleState(False, reason="its bridge is not heard")
                )
                if status.refusal or not vehicle.ready:
                    found[name] = status.refusal if vehicle.ready else vehicle.reason
                elif len(status.hears) < len(self._names) - 1:
                    found[name] = "it does not hear all the others"
            return found

        if self._wait(
            "every drone to be ready", lambda: bool(self.faults) or not refusals(), self._patience
        ):
            return not self.faults and self._order(Order.START)
        for name, why in refusals().items():
            say(f"{name} is not ready: {why}")
        return False

    def _cover(self) -> None:
        recorder, duration = self.recorder, self._run.duration

        def grounded() -> dict[str, str]:
            return {
                n: v.reason
                for n, v in self._vehicles.items()
                if v.taken_over and n not in self._flown
            }

        with progress_bar(duration) as bar:

            def done() -> bool:
                show_progress(bar, recorder.elapsed or 0.0, recorder.recording.score[1])
                # An operator who gave the first start can give another.
                hopeless = self._run.start and len(grounded()) == len(self._names)
                return (recorder.elapsed or 0.0) >= duration or hopeless or self._search_is_over()

            self._wait("the flight to end", done, 2 * duration + self._patience)
        for name, why in grounded().items():
            self._fault(f"{name} did not take off: {why}")

    def _search_is_over(self) -> bool:
        """Under relief a spare may yet take off, so that runs for its whole duration."""
        mission, statuses = self._run.scenario.mission, self.recorder.view.statuses.values()
        landed = {status.phase for status in statuses} == {Phase.LANDED}
        return bool(mission.patrol and mission.patrol.once and not mission.relief and landed)

    def _land(self) -> None:
        mission, statuses = self._run.scenario.mission, self.recorder.view.statuses
        self.recorder.scoring = False
        names = [
            name
            for name in (statuses if mission.relief else self._flown)  # or a spare would take off
            if statuses[name].phase is not Phase.MANUAL
            and all(
                f"/{name}/{kind}" in self._processes.running for kind in ("agent", "px4_bridge")
            )
        ]
        if left := sorted(self._flown - set(names)):
            say(f"not ours to land: {', '.join(left)}")
        if names:
            self._order(Order.LAND, names)
            height = max(drone.sensor.band.max for drone in mission.drones)
            flown = self._flown.intersection(names)
            timeout = 2.5 * height / min(mission.limits.descent, 1.0) + 30
            if self._wait(
                "the landing", lambda: not any(self._vehicles[n].flying for n in flown), timeout
            ):
                landed = time.monotonic()
                self._wait("disarming", lambda: time.monotonic() - landed > DISARMING_TIME, timeout)

    def _order(self, order: Order, names: list[str] | None = None) -> bool:
        dispatcher = Dispatcher("runner", names or self._names, self._context, [order])
        reply = dispatcher.give(order, ORDER_TIMEOUT)
        dispatcher.close()
        (say if reply.success else self._fault)(reply.message)
        return reply.success or (order is Order.START and self._some_started())

    def _some_started(self) -> bool:
        self.recorder.view.update(self.recorder.now())
        statuses = self.recorder.view.statuses.values()
        return any(status.start_id or status.relief == Duty.SPARE.value for status in statuses)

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
            for name, inbox in self._inboxes.items():
                for state, _ in inbox.take(self.recorder.now()):
                    self._vehicles[name] = state
                    if state.flying:
                        self._flown.add(name)
            for label, status in self._processes.newly_dead().items():
                self._note_death(label, status)
        return False

    def _note_death(self, label: str, status: int) -> None:
        """Fast DDS can crash a process that joins the graph while many others do."""
        how = describe_exit(status)
        if self.recorder.elapsed is None and self._processes.revive(label, status):
            say(f"node {label} crashed before the flight ({how}); starting it once more")
            return
        self._fault(f"node {label} died ({how})")
        kinds = {name.rpartition("/")[2] for name in self._processes.running}
        self._hopeless = "agent" not in kinds or kinds.isdisjoint({"simulator", "px4_bridge"})

    def _fault(self, text: str) -> None:
        self.faults.append(text)
        say(text)


def say(text: str) -> None:
    tqdm.write(text, file=sys.stderr)
