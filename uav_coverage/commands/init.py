"""`uav-coverage init`."""

import math
import os
import shlex
import sys
from argparse import Namespace
from itertools import chain, count
from pathlib import Path
from typing import Any

import voluptuous as vol

from uav_coverage.commands.init_areas import area_keys, relative_to, terrain_keys
from uav_coverage.commands.init_forecast import print_forecast
from uav_coverage.relief.staffing import staffing
from uav_coverage.report.site_picture import site_png
from uav_coverage.scenario.checks import printable
from uav_coverage.scenario.document import parse_document
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.flyable import check_start, too_few
from uav_coverage.scenario.inventory import entries
from uav_coverage.scenario.limits import MOST_AGENTS
from uav_coverage.scenario.load import load_scenario
from uav_coverage.scenario.model import Scenario
from uav_coverage.scenario.site import Site, Surveyor
from uav_coverage.scenario.site_keys import AREA
from uav_coverage.scenario.starter import Camera, Extras, place_pads, scenario_text

DEFAULT_FOV = (70.0, 50.0)


def init(arguments: Namespace) -> int:
    source: Path = arguments.area_file
    target: Path = arguments.output or Path(f"{source.stem}.yaml")
    if not 1 <= arguments.drones <= MOST_AGENTS:
        raise ScenarioError(
            f"must be from 1 to {MOST_AGENTS:,}, not {arguments.drones}", "--drones"
        )
    if target.exists() and (not arguments.force or (source.exists() and target.samefile(source))):
        raise ScenarioError("exists already; name another with -o, or pass --force", file=target)
    camera = _camera(arguments)
    areas = area_keys(arguments)
    surveyor = Surveyor(Path(), None, arguments.altitude[0])
    site = _read_site(surveyor, areas)
    title = printable(source.stem).strip() or "Site"
    areas |= terrain_keys(arguments, surveyor)
    written, extras = relative_to(target.parent, areas), Extras(arguments.patrol)

    # Nothing is written until the scenario is known to load and to be fit to start.
    def drafted(drones: int, extras: Extras) -> tuple[str, Scenario]:
        pads, band = place_pads(site, drones, extras.pad_spacing), arguments.altitude
        text = scenario_text(title, written, surveyor.origin, camera, band, pads, extras)
        return text, load_scenario(parse_document(text) | areas)

    text, scenario = drafted(arguments.drones, extras)
    if arguments.endurance is not None:
        fleet = _fleet_for_a_watch(scenario, arguments.endurance)
        text, scenario = drafted(
            fleet, Extras(arguments.patrol, arguments.drones, arguments.endurance)
        )
    check_start(scenario)
    image, picture = site_png(scenario), _picture_path(target, arguments.force)
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("w" if arguments.force else "x", encoding="utf-8") as file:
            file.write(text)
        picture.write_bytes(image)
    except OSError as error:
        cause = f"cannot be written: {error.strerror}"
        raise ScenarioError(cause, file=error.filename or target) from None
    _print_inventory(surveyor)
    for warning in (*scenario.notes, *too_few(scenario)):
        print(f"warning: {warning}", file=sys.stderr)
    print_forecast(scenario.mission, arguments.endurance)
    print(f"Drew the site as it was read in {picture}. Look at it before you fly.")
    print(f"Wrote {target}. Next: uav-coverage simulate {shlex.quote(str(target))}")
    return 0


def _fleet_for_a_watch(scenario: Scenario, endurance: float) -> int:
    if not 0 < endurance < math.inf:
        raise ScenarioError(f"must be a time in seconds, not {endurance:g}", "--endurance")
    try:
        return staffing(scenario.mission, endurance).drones
    except ValueError as error:
        raise ScenarioError(f"{endurance:g} s {error}", "--endurance") from None


def _read_site(surveyor: Surveyor, areas: dict[str, Any]) -> Site:
    try:
        checked = {"region": AREA(areas["region"]), "no_fly": list(map(AREA, areas["no_fly"]))}
    except vol.Invalid as error:
        raise ScenarioError(error.msg, f"--{error.path[0]}") from None
    try:
        return surveyor.site(checked)
    except ScenarioError as error:
        raise ScenarioError(error.cause) from None


def _picture_path(target: Path, overwrite: bool) -> Path:
    endings = chain([""], (f"_{number}" for number in count(2)))
    paths = (target.with_name(f"{target.stem}_site{ending}.png") for ending in endings)
    return next(path for path in paths if overwrite or not os.path.lexists(path))


def _print_inventory(surveyor: Surveyor) -> None:
    for source in surveyor.files:
        rows = list(entries(source))
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        print(f"In {printable(source.name)}:")
        for number, name, kind, area, fate in rows:
            left = f"{number:>{widths[0]}}  {name:<{widths[1]}}  {kind:<{widths[2]}}"
            print(f"  {left}  {area:>{widths[3]}}  {fate}")
    print()


def _camera(arguments: Namespace) -> Camera:
    sensor, focal_length = arguments.sensor, arguments.focal_length
    if (sensor is None) != (focal_length is None) or (sensor and arguments.fov):
        raise ScenarioError("give either --fov, or both --sensor and --focal-length")
    if sensor and not all(0 < length < math.inf for length in (*sensor, focal_length)):
        raise ScenarioError(
            "must be lengths in millimetres, above 0", "--sensor and --focal-length"
        )
    if sensor:
        across, along = (math.degrees(2 * math.atan(side / 2 / focal_length)) for side in sensor)
    else:
        across, along = arguments.fov or DEFAULT_FOV
    return Camera(across, along, arguments.image_width)
