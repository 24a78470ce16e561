"""What every reader returns: all the shapes in a file, whether or not they are areas."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum
from itertools import islice
from typing import Any

import numpy as np

from uav_coverage.geometry.types import Floats
from uav_coverage.scenario.areas.labels import Label, metres
from uav_coverage.scenario.checks import printable, shown
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_SHAPES

DEGREES, METRES = "degrees", "metres"
UNITS_SETTING = "`units: degrees` or `units: metres` (--units for init)"
ORDER_SETTING = "`order: lat_lon` or `order: lon_lat` (--order for init)"
CRS_SETTING = "`crs`, such as `crs: EPSG:32632` (--crs for init)"
# How far a shape is taken to reach if its radius or its arcs cannot be read. Few zones are wider.
UNKNOWN_RADIUS = 20_000.0


@dataclass(frozen=True)
class Hints:
    """What the user says of a file that cannot say it itself."""

    units: str | None = None
    order: str | None = None
    crs: str | None = None
    #: Whether `map` is the file's own grid. A .prj beside a text file then changes nothing.
    own_grid: bool = False


class Kind(Enum):
    POLYGON = "polygon"
    LOOP = "closed path"
    CIRCLE = "circle"
    CORRIDOR = "corridor"
    POINT = "point"
    PATH = "path"
    EMPTY = "item"  # known to hold no area
    UNREAD = "part"  # may hold areas: near its rings, or anywhere if it has none
    BROKEN = "shape"  # meant as an area; its rings are what can be made out of its place


@dataclass(frozen=True)
class Shape:
    """A polygon's rings are its outline and then its holes, as rows of east and north."""

    rings: list[Floats]
    kind: Kind = Kind.POLYGON
    label: Label = field(default_factory=Label)
    radius: float = 0.0  # m about a point, or to each side of a corridor's line
    fault: str = ""  # why it is no area
    crs: str | None = None  # as the file declares it
    number: int = 0  # its place in the file, from 1

    @property
    def is_area(self) -> bool:
        return not self.fault

    @property
    def points(self) -> Floats:
        return np.concatenate([np.empty((0, 2)), *self.rings])

    @property
    def title(self) -> str:
        name = printable(self.label.name)
        return f"{name[:80]!r}" if name else f"{self.kind.value} #{self.number}"


@dataclass
class Drawing:
    """`fences` and `no_fly` are None where the format has no such notion."""

    areas: list[Shape]
    units: str | None = DEGREES  # of the shapes that declare no system; None if nothing says
    firm: bool = True  # whether the format or a header says so, or it is merely the custom
    fences: list[Shape] | None = None
    no_fly: list[Shape] | None = None
    home: Floats | None = None
    assumed: bool = False  # whether its place on the Earth rests on a guess
    notes: list[str] = field(default_factory=list)

    @property
    def groups(self) -> list[list[Shape]]:
        return [group for group in (self.areas, self.fences, self.no_fly) if group is not None]

    @property
    def shapes(self) -> list[Shape]:
        return [shape for group in self.groups for shape in group]


def counted(shapes: Iterable[Shape]) -> list[Shape]:
    """Gather shapes, and stop as soon as there are too many."""
    found = list(islice(shapes, MOST_SHAPES + 1))
    if len(found) > MOST_SHAPES:
        raise ScenarioError(f"has more than the limit of {MOST_SHAPES:,} shapes")
    return found


def point(position: Floats, label: Label) -> Shape:
    """Return a point, which is a circle if its label has a radius."""
    try:
        radius = metres(label.radius)
    except ScenarioError as error:
        return broken(position, label, error.cause, UNKNOWN_RADIUS)
    if len(position) != 1:
        cause = f"a point has {len(position)} positions, not one"
        return broken(position, label, cause, radius, of_an_area=bool(radius))
    if radius:
        return Shape([position], Kind.CIRCLE, label, radius)
    return Shape([position], Kind.POINT, label, fault="a point with no radius")


def path(points: Floats, label: Label) -> Shape:
    """Return a line. Whether it closes is decided once its units are known."""
    return Shape([points], Kind.PATH, label, fault="a path that does not close")


def empty(label: Label, what: str = "a feature with no shape") -> Shape:
    return Shape([], Kind.EMPTY, label, fault=what)


def unread(name: str, what: str) -> Shape:
    return Shape([], Kind.UNREAD, Label((name,)), fault=what)


def broken(
    remains: Any, label: Label, cause: str, radius: float = 0.0, of_an_area: bool = True
) -> Shape:
    """Return a shape that could not be read, with whatever positions are nested in `remains`."""
    rows, pending = [], [remains]
    while pending:
        node = pending.pop()
        if isinstance(node, dict):
            pending += node.values()
        elif isinstance(node, list | tuple | np.ndarray):
            try:
                rows.append(_pair(list(node[:2])))
            except ScenarioError:
                pending += list(node)
    kind = Kind.BROKEN if of_an_area else Kind.UNREAD
    return Shape([np.reshape(rows, (-1, 2))], kind, label, radius, cause)


def ring(points: Any, latitude_first: bool = False) -> Floats:
    """Turn a list of positions, which may have heights, into rows of east and north."""
    rows = np.array([_pair(point) for point in listed(points, "a ring")], dtype=float)
    return rows.reshape(-1, 2)[:, :: -1 if latitude_first else 1]


def _pair(position: Any) -> tuple[float, float]:
    try:
        first, second = listed(position, "a position")[:2]
        if not isinstance(first, bool | np.ndarray) and not isinstance(second, bool):
            return float(first), float(second)
    except (TypeError, ValueError, OverflowError):
        pass
    raise ScenarioError(f"{shown(position)} is not a pair of numbers")


def listed(value: Any, what: str) -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        raise ScenarioError(f"{what} must be a list, not {shown(value)}")
    return value


def mapping(value: Any, what: str) -> dict[str, Any]:
    """Return an object with its keys in lower case."""
    if not isinstance(value, dict):
        raise ScenarioError(f"{what} must be an object, not {shown(value)}")
    return {key.lower(): item for key, item in value.items()}
