"""The keys of areas and grids, wherever a scenario has one."""

from uav_coverage.scenario.checks import Items, Keys, choice, number, numbers, text
from uav_coverage.scenario.limits import MOST_VERTICES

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
    name=text,
    units=UNITS,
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
    weight=WEIGHT,
)
