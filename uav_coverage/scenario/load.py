"""Build a `Scenario` from a file or from plain data."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from uav_coverage.fleet.mission import Control, Drone, Mission, Relief
from uav_coverage.flight.limits import Limits
from uav_coverage.geometry.types import Pose
from uav_coverage.objective.sensors import Sensor
from uav_coverage.scenario import schema, shapes
from uav_coverage.scenario.band import read_band
from uav_coverage.scenario.bundled import bundled_scenarios
from uav_coverage.scenario.checks import printable
from uav_coverage.scenario.document import parse_document
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.law_choice import read_control
from uav_coverage.scenario.model import Scenario
from uav_coverage.scenario.patrol import read_patrol
from uav_coverage.scenario.setting import read_setting
from uav_coverage.scenario.simulation import read_simulation
from uav_coverage.scenario.text import decode, read_bytes


def load_scenario(source: str | PathLike[str] | Mapping[str, Any]) -> Scenario:
    """Load a scenario from a file, by the name of a bundled one, or from a mapping of its keys.

    Raises `ScenarioError` for anything that is wrong with it.
    """
    if isinstance(source, Mapping):
        return _build(schema.validate(dict(source)), None, False)
    path = _find(Path(source))
    try:
        text, code_page_assumed = decode(read_bytes(path))
        return _build(schema.validate(parse_document(text)), path, code_page_assumed)
    except ScenarioError as error:
        raise ScenarioError(error.cause, error.key, path) from None


def _find(path: Path) -> Path:
    if path.is_file():
        return path
    bundled, name = bundled_scenarios(), str(path).removesuffix(".yaml")
    if name in bundled:
        return bundled[name]
    if path.exists():
        return path
    raise ScenarioError(f"no such file; the bundled scenarios are {', '.join(bundled)}", file=path)


def _build(keys: dict[str, Any], path: Path | None, code_page_assumed: bool) -> Scenario:
    control = read_control(keys.get("control", {}))
    limits = Limits(**keys.get("limits", {}))
    for key in ("relief", "terrain"):
        if key in keys and not control.filter:
            raise ScenarioError("needs the safety filter; set control.filter: true", key)
    drones = _drones(keys, control)
    patrol = read_patrol(keys.get("patrol"), control.law, drones)
    relief = _relief(keys["relief"], len(drones)) if "relief" in keys else None
    folder, pads = path.parent if path else Path(), [drone.pose.xy for drone in drones]
    setting = read_setting(keys, folder, pads)
    notes = list(setting.notes)
    if code_page_assumed and not keys.get("title", "").isascii():
        notes.append("the file is not UTF-8, so its title was read as Windows-1252")
    return Scenario(
        title=keys.get("title", printable(path.stem) if path else "scenario"),
        path=path,
        origin=setting.origin,
        mission=Mission(
            setting.ground,
            drones,
            setting.fence,
            setting.no_fly,
            control,
            limits,
            patrol,
            relief,
            setting.terrain,
        ),
        simulation=read_simulation(keys.get("simulation", {}), [drone.name for drone in drones]),
        notes=tuple(notes),
        has_limits=control.filter or not keys.keys().isdisjoint({"limits", "fence", "no_fly"}),
    )


def _relief(keys: dict[str, Any], drones: int) -> Relief:
    if not 1 <= keys["aloft"] <= drones:
        cause = f"must be from 1 to the {drones} agents, not {keys['aloft']}"
        raise ScenarioError(cause, "relief.aloft")
    return Relief(**keys)


def _drones(keys: dict[str, Any], control: Control) -> tuple[Drone, ...]:
    drones: dict[str, Drone] = {}
    default = None
    for index, agent in enumerate(keys["agents"]):
        key = f"agents[{index}]"
        if agent["name"] in drones:
            raise ScenarioError(f"'{agent['name']}' is repeated; names must differ", f"{key}.name")
        pose = Pose(*agent["pose"])
        if pose.z < 0:
            raise ScenarioError(f"z is {pose.z:g}, below the ground; a pad is at 0", f"{key}.pose")
        if "camera" in agent or "altitude" in agent:
            sensor = _sensor(keys, agent, f"{key}.", control)
        else:
            sensor = default = default or _sensor(keys, agent, f"{key}.", control)
        drones[agent["name"]] = Drone(agent["name"], pose, sensor)
    if "altitude" in keys and "camera" in keys:  # they must be right even if nobody uses them
        _sensor(keys, {}, "", Control())
    return tuple(drones.values())


def _sensor(keys: dict[str, Any], agent: dict[str, Any], prefix: str, control: Control) -> Sensor:
    def lookup(name: str) -> tuple[Any, str]:
        if name not in agent and name not in keys:
            raise ScenarioError(f"is required, here or for {agent['name']}", name)
        return (agent[name], prefix + name) if name in agent else (keys[name], name)

    band = read_band(*lookup("altitude"))
    camera, key = lookup("camera")
    footprint = shapes.footprint(camera, band.min, key)
    if control.plan_with == "inscribed_disk" and footprint.inscribed_radius() <= 0:
        cause = f"inscribed_disk needs a footprint that contains the agent, and {key} does not"
        raise ScenarioError(cause, "control.plan_with")
    return Sensor(footprint, band, camera.get("image_width_px", Sensor.image_width_px))
