"""Gazebo and one x500 for each agent, started as PX4's own scripts expect."""

import os
import shutil
import subprocess
from pathlib import Path

from defusedxml import ElementTree

from uav_coverage.px4 import sitl
from uav_coverage.px4.sitl import Program
from uav_coverage.px4.world import WORLD, write_world
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.model import Scenario

COMPASS_WARNING = (
    "warning: this PX4 takes no parameters from its environment, so it keeps Gazebo's compass. "
    "Headings and footprints will be off by twice the magnetic declination. A PX4 later than 1.16 "
    "corrects that."
)
_SERVER_CONFIG = "GZ_SIM_SERVER_CONFIG_PATH"
_PARAMETERS = {
    "PX4_PARAM_SENS_EN_MAGSIM": "1",  # PX4's own compass, from the model's true attitude
    "PX4_PARAM_SDLOG_BACKEND": "0",  # no flight log: it is large, and would go with the folder
}


def gazebo_programs(scenario: Scenario, build: Path, work: Path, headless: bool) -> list[Program]:
    """Return the server, the window unless `headless`, and then the PX4 instances."""
    if not shutil.which("gz"):
        raise ScenarioError(
            "Gazebo is not installed: there is no `gz` on the PATH. Install Gazebo Harmonic, or "
            "use sih.launch.py, which needs none"
        )
    world = write_world(scenario, work)
    # Its own partition on loopback keeps this world apart from any other that is running.
    shared = _px4_environment(build) | {
        "GZ_IP": "127.0.0.1",
        "GZ_PARTITION": f"{WORLD}_{os.getpid()}",
    }
    if has_true_compass(build):
        shared |= _PARAMETERS | {
            _SERVER_CONFIG: _without_compass(shared.get(_SERVER_CONFIG, ""), work)
        }
    programs = [Program("gazebo", ["gz", "sim", "-r", "-s", str(world)], shared, "Gazebo")]
    if not headless:
        programs.append(Program("gazebo_window", ["gz", "sim", "-g"], shared))
    for index, (x, y, z, yaw) in enumerate(sitl.pads_of(scenario)):
        environment = {
            "PX4_SYS_AUTOSTART": "4001",
            "PX4_SIMULATOR": "gz",
            "PX4_SIM_MODEL": "gz_x500",
            "PX4_GZ_STANDALONE": "1",
            "PX4_GZ_NO_FOLLOW": "1",
            "PX4_GZ_WORLD": WORLD,
            "PX4_GZ_MODEL_POSE": f"{x:.3f},{y:.3f},{round(z, 3):g},0,0,{yaw:.4f}",
            # Left over in the user's shell, these would move the world or take over a model.
            **dict.fromkeys(
                ("PX4_HOME_LAT", "PX4_HOME_LON", "PX4_HOME_ALT", "PX4_GZ_MODEL_NAME"), ""
            ),
        }
        programs.append(sitl.instance(build, index, work, shared | environment))
    return programs


def has_true_compass(build: Path) -> bool:
    """Whether Gazebo's compass can be replaced. As PX4 reads it, the declination is mirrored."""
    script = build / "etc" / "init.d-posix" / "rcS"
    return script.is_file() and "PX4_PARAM_" in script.read_text(encoding="utf-8")


def _without_compass(config: str, work: Path) -> str:
    """Return the path of a copy of PX4's server configuration that has no magnetometer."""
    try:
        tree = ElementTree.parse(config)
    except (OSError, ElementTree.ParseError) as error:
        cause = f"PX4's server configuration for Gazebo cannot be read: {error}"
        raise ScenarioError(cause, "px4_dir") from None
    for plugins in tree.iterfind("plugins"):
        for plugin in plugins.findall("plugin[@name='gz::sim::systems::Magnetometer']"):
            plugins.remove(plugin)
    tree.write(copy := work / f"{WORLD}.config")
    return str(copy)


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
