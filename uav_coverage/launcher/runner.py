"""`uav-coverage run`: start the ROS graph, watch over it, record it and stop it."""

import os
import shutil
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path

from uav_coverage.launcher.isolation import refuse_live_names, ros_context, stay_on_localhost
from uav_coverage.launcher.node_list import node, simulated_fleet
from uav_coverage.launcher.processes import Processes
from uav_coverage.launcher.supervisor import Run, Supervisor, say
from uav_coverage.px4.sitl import sih_programs
from uav_coverage.report.flight import Flight
from uav_coverage.stopping import Stop, exit_if_stuck

SIMULATION_DOMAIN = 87  # used when ROS_DOMAIN_ID is unset, so as to stay out of the default one
SHUTDOWN_TIME = 5


def run_fleet(run: Run, stop: Stop, conclude: Callable[[Flight | None, list[str]], int]) -> int:
    """`conclude` gets the flight, if any, and what went wrong, and gives the exit status."""
    specs = simulated_fleet(run.scenario, run.vehicle)
    if run.web:
        specs.insert(0, node(run.scenario, "web", address=run.web))
    os.environ["ROS_DOMAIN_ID"] = os.environ.get("ROS_DOMAIN_ID") or str(SIMULATION_DOMAIN)
    with ExitStack() as last, ExitStack() as stack:
        work = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="uav_coverage-")))
        stay_on_localhost(work, len(specs))
        context, processes = stack.enter_context(ros_context()), stack.enter_context(Processes())
        refuse_live_names(run.scenario, context)
        supervisor = Supervisor(run, stop, context, processes)
        with supervisor.recorder.recording:
            if run.px4_build:
                for program in sih_programs(run.scenario, run.px4_build, work):
                    with (run.out / f"{program.label}.log").open("w") as log:
                        processes.start(program.label, program.command, program.environment, log)
            for spec in specs:
                processes.start_node(spec)
            say(f"started {len(specs)} nodes with ROS_DOMAIN_ID={context.get_domain_id()}")
            supervisor.fly()
            processes.stop()
            status = conclude(supervisor.recorder.finish(), supervisor.faults)
        shutil.rmtree(work, ignore_errors=True)
        # Fast DDS can wait for ever on a lock that a killed process held, or deadlock when many
        # peers leave at once. The results are written by now.
        last.enter_context(exit_if_stuck(SHUTDOWN_TIME, status))
        return status
