"""The keys of areas and grids, wherever a scenario has one."""

from typing import Any

import voluptuous as vol

from uav_coverage.scenario.checks import Items, Keys, choice, number, numbers, text
from uav_coverage.scenario.crs import system
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_VERTICES, MOST_ZONES


def _text_or_code(value: Any) -> str:
    return text(str(value) if type(value) is int else value)


def names(value: Any) -> list[str]:
    several = Items(_text_or_code, least=1, most=MOST_ZONES)
    return several(value) if isinstance(value, list | tuple) else [_text_or_code(value)]


def crs(value: Any) -> str:
    try:
        system(name := _text_or_code(value))
    except ScenarioError as error:
        raise vol.Invalid(error.cause) from None
    return name


LENGTH = number(1e-6)
WEIGHT = number(0, 1e100)
POINT = numbers("x", "y")
RING = Items(POINT, least=3, most=MOST_VERTICES)
UNITS = choice("degrees", "metres")
CIRCLE = Keys(("center", "radius"), center=POINT, radius=LENGTH)
AREA = Keys(
    one_of=("polygon", "circle", "file"),
    polygon=RING,
    holes=Items(RING),
    circle=CIRCLE,
    file=text,
    name=names,
    units=UNITS,
    crs=crs,
    order=choice("lat_lon", "lon_lat"),
)
ZONE = Keys((), ("polygon", "circle", "file"), **AREA.checks, weight=WEIGHT)
GRID = Keys(
    one_of=("values", "file"),
    values=Items(Items(WEIGHT, least=1), least=1),
    file=text,
    corner=POINT,
    cell=number(1e-9),
    units=UNITS,
    crs=crs,
    weight=WEIGHT,
)
TERRAIN = Keys(
    ("file",),
    file=text,
    units=choice("degrees", "metres", "feet"),
    crs=crs,
    heights=choice("metres", "feet"),
)
