"""Gazebo and one x500 for each agent, started as PX4's own scripts expect."""

import os
import shutil
import subprocess
from pathlib import Path

from uav_coverage.px4 import sitl
from uav_coverage.px4.sitl import Program
from uav_coverage.px4.world import WORLD, world_sdf
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.model import Scenario


def gazebo_programs(scenario: Scenario, build: Path, work: Path, headless: bool) -> list[Program]:
    """Return the server, the window unless `headless`, and then the PX4 instances."""
    if not shutil.which("gz"):
        raise ScenarioError(
            "Gazebo is not installed: there is no `gz` on the PATH. Install Gazebo Harmonic, or "
            "use sih.launch.py, which needs none"
        )
    world = work / f"{WORLD}.sdf"
    world.write_text(world_sdf(scenario), encoding="utf-8")
    # Its own partition on loopback keeps this world apart from any other that is running.
    shared = _px4_environment(build) | {
        "GZ_IP": "127.0.0.1",
        "GZ_PARTITION": f"{WORLD}_{os.getpid()}",
    }
    programs = [Program("gazebo", ["gz", "sim", "-r", "-s", str(world)], shared)]
    if not headless:
        programs.append(Program("gazebo_window", ["gz", "sim", "-g"], shared))
    for index, drone in enumerate(scenario.mission.drones):
        x, y, _, yaw = drone.pose
        environment = {
            "PX4_SYS_AUTOSTART": "4001",
            "PX4_SIMULATOR": "gz",
            "PX4_SIM_MODEL": "gz_x500",
            "PX4_GZ_STANDALONE": "1",
            "PX4_GZ_NO_FOLLOW": "1",
            "PX4_GZ_WORLD": WORLD,
            "PX4_GZ_MODEL_POSE": f"{x:.3f},{y:.3f},0,0,0,{yaw:.4f}",
            # Left over in the user's shell, these would move the world or take over a model.
            **dict.fromkeys(
                ("PX4_HOME_LAT", "PX4_HOME_LON", "PX4_HOME_ALT", "PX4_GZ_MODEL_NAME"), ""
            ),
        }
        programs.append(sitl.instance(build, index, work, shared | environment))
    return programs


def _px4_environment(build: Path) -> dict[str, str]:
    """Return where PX4's models, plugins and server configuration are, from its own script."""
    script = build / "rootfs" / "gz_env.sh"
    if not script.is_file():
        raise ScenarioError(
            f"{script} is missing, so PX4 was built without Gazebo; install Gazebo, then build PX4 "
            "1.16 or later again",
            "px4_dir",
        )
    command = ["bash", "-c", '. "$1" && env -0', "bash", str(script)]
    listing = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    pairs = (entry.partition("=") for entry in listing.split("\0"))
    return {name: value for name, _, value in pairs if name.startswith(("GZ_SIM_", "PX4_GZ_"))}
