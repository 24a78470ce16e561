"""How to start and reach simulated PX4 vehicles. Agent i of a scenario is instance i."""

from dataclasses import dataclass
from pathlib import Path

from uav_coverage.geometry.types import Pose
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.model import Scenario

DEFAULT_ORIGIN = Origin(47.397971, 8.546164)  # of PX4's own default world
MOST_INSTANCES = 250  # there are no more system ids, and PX4's port ranges meet there
# Instances past this one all send to its port until they hear from someone.
_LAST_OWN_PORT = 9


@dataclass(frozen=True)
class Program:
    label: str
    command: list[str]
    environment: dict[str, str]
    #: What the simulation lacks once every program with this text has ended, if anything.
    vital: str = ""


def url(instance: int) -> str:
    """PX4 answers for good to the first address that calls it, so a restart needs the same port."""
    if instance <= _LAST_OWN_PORT:
        return f"udp://:{14540 + instance}"
    return f"udp://:{24540 + instance}@:{14580 + instance}"


def origin_of(scenario: Scenario) -> Origin:
    return scenario.origin or DEFAULT_ORIGIN


def plane_of(scenario: Scenario) -> float:
    """Return the simulated height of z = 0 above the sea."""
    terrain = scenario.mission.terrain
    return terrain.plane if terrain else origin_of(scenario).altitude or 0.0


def pads_of(scenario: Scenario) -> list[Pose]:
    """Return where each vehicle stands, in `map`."""
    mission = scenario.mission
    return [mission.in_map(drone.pose._replace(z=0.0)) for drone in mission.drones]


def check_fleet(scenario: Scenario, simulated: bool) -> None:
    """Refuse what PX4 vehicles cannot fly."""
    file = scenario.path or ""
    if len(scenario.mission.drones) > MOST_INSTANCES:
        raise ScenarioError(f"PX4 can tell at most {MOST_INSTANCES} vehicles apart", "agents", file)
    if not scenario.mission.control.filter:
        cause = "law: paper flies PX4 vehicles only behind the safety filter; set filter: true"
        raise ScenarioError(cause, "control.law", file)
    if not simulated and not scenario.origin:
        raise ScenarioError(
            "is required for real vehicles, to tie `map` to the Earth", "origin", file
        )


def find_build(folder: str, key: str) -> Path:
    """Accept PX4's source tree, or its SITL build folder."""
    root = Path(folder).expanduser().resolve()
    for build in (root / "build" / "px4_sitl_default", root):
        if folder and (build / "bin" / "px4").is_file() and (build / "etc").is_dir():
            return build
    where = f"there is no PX4 SITL build in {root}" if folder else "is required"
    raise ScenarioError(f"{where}; name PX4's source tree, after `make px4_sitl` in it", key)


def instance(build: Path, index: int, work: Path, environment: dict[str, str]) -> Program:
    """Each run has fresh folders, so no stored parameter is left over from another."""
    folder = work / f"px4_{index}"
    folder.mkdir(parents=True, exist_ok=True)
    command = [
        str(build / "bin" / "px4"),
        "-d",
        "-i",
        str(index),
        "-w",
        str(folder),
        str(build / "etc"),
    ]
    return Program(f"px4_{index}", command, environment, "a PX4")


def sih_programs(scenario: Scenario, build: Path, work: Path) -> list[Program]:
    """Return one instance of PX4's built-in simulator on each pad."""
    origin, programs = origin_of(scenario), []
    for index, pad in enumerate(pads_of(scenario)):
        latitude, longitude = origin.to_degrees(pad.xy)
        environment = {
            "PX4_SIM_MODEL": "sihsim_quadx",
            "PX4_SIMULATOR": "sihsim",
            "PX4_SYS_AUTOSTART": "10040",
            "PX4_HOME_LAT": f"{latitude[0]:.8f}",
            "PX4_HOME_LON": f"{longitude[0]:.8f}",
            "PX4_HOME_ALT": f"{plane_of(scenario) + pad.z:.2f}",
        }
        programs.append(instance(build, index, work, environment))
    return programs
