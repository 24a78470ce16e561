"""From the options of `uav-coverage init` to a scenario's `region`, `no_fly` and `terrain`."""

import os
from argparse import Namespace
from collections import Counter
from pathlib import Path
from typing import Any

from uav_coverage.scenario.areas.choosing import named
from uav_coverage.scenario.areas.drawing import Drawing, Hints, Shape
from uav_coverage.scenario.areas.files import read_drawing
from uav_coverage.scenario.areas.regions import meant_as_area, without_tracks
from uav_coverage.scenario.checks import printable
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.rasters.files import open_raster
from uav_coverage.scenario.site import Surveyor

Keys = dict[str, Any]


def area_keys(arguments: Namespace) -> Keys:
    """Return the keys, with each file named as it was on the command line."""
    source: Path = arguments.area_file
    stated = {key: value for key in ("units", "order", "crs") if (value := getattr(arguments, key))}
    region: Keys = {"file": str(source), **stated}
    files = [text for text in arguments.no_fly if os.path.isfile(text)]
    names = [text for text in arguments.no_fly if text not in files]
    others = [{"file": file} | (stated if _needs_hints(Path(file)) else {}) for file in files]
    if any(len(keys) > 1 for keys in others) and not _needs_hints(source):
        region = {"file": str(source)}
    zones, chosen = others, arguments.name
    if names:
        zones = [region | {"name": _one_or_more(names)}, *others]
        chosen = chosen or _all_but(names, region)
    return {"region": region | ({"name": _one_or_more(chosen)} if chosen else {}), "no_fly": zones}


def terrain_keys(arguments: Namespace, surveyor: Surveyor) -> Keys:
    """`--crs` and `--units` go to the raster too, if it does not say where it lies."""
    if not arguments.terrain:
        return {}
    keys: Keys = {"file": str(arguments.terrain)}
    try:
        open_raster(arguments.terrain, surveyor.hints(keys), surveyor.origin)
    except ScenarioError:
        keys |= {key: value for key in ("units", "crs") if (value := getattr(arguments, key))}
    return {"terrain": keys}


def relative_to(folder: Path, areas: Keys) -> Keys:
    def moved(keys: Keys) -> Keys:
        return keys | {"file": os.path.relpath(Path(keys["file"]).resolve(), folder.resolve())}

    return {key: list(map(moved, v)) if key == "no_fly" else moved(v) for key, v in areas.items()}


def _needs_hints(path: Path) -> bool:
    try:
        drawing = read_drawing(path, Hints())
    except ScenarioError:
        return True
    return drawing.assumed or not all(len(s.points) for s in drawing.shapes if meant_as_area(s))


def _all_but(zones: list[str], region: Keys) -> list[str]:
    """Return the names of the areas that are left once the zones are taken out."""
    try:
        hints = Hints(region.get("units"), region.get("order"), region.get("crs"))
        drawing = read_drawing(Path(region["file"]), hints)
    except ScenarioError as error:
        raise ScenarioError(str(error), file=region["file"]) from None
    try:
        taken = {shape.number for shape in named(drawing.shapes, zones)}
    except ScenarioError as error:
        raise ScenarioError(f"names no file, and {region['file']} {error}", "--no-fly") from None
    areas = list(filter(meant_as_area, without_tracks(drawing.areas, drawing.units == "degrees")))
    left = [shape for shape in areas if shape.number not in taken]
    if areas and not left:
        raise ScenarioError("leaves no shape for the region", "--no-fly")
    return [] if len(left) == len(areas) else _unique_names(left, drawing)


def _unique_names(shapes: list[Shape], drawing: Drawing) -> list[str]:
    """A shape goes by its number if its name is shared with one that is left out, or is unfit."""
    everywhere = Counter(shape.label.name for shape in drawing.shapes if meant_as_area(shape))
    here = Counter(shape.label.name for shape in shapes)

    def called(shape: Shape) -> str:
        name = shape.label.name
        fit = name and name == printable(name)[:200] and here[name] == everywhere[name]
        return name if fit else f"#{shape.number}"

    return list(dict.fromkeys(map(called, shapes)))


def _one_or_more(names: list[str]) -> str | list[str]:
    return names[0] if len(names) == 1 else names
