"""What every reader returns: outlines in the file's own coordinates."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from uav_coverage.geometry.types import Floats
from uav_coverage.scenario.checks import shown
from uav_coverage.scenario.errors import ScenarioError

DEGREES, METRES = "degrees", "metres"
UNITS_SETTING = "`units: degrees` or `units: metres` (--units for init)"
ORDER_SETTING = "`order: lat_lon` or `order: lon_lat` (--order for init)"


@dataclass(frozen=True)
class Hints:
    """What the user says of a file that cannot say it itself."""

    units: str | None = None
    order: str | None = None


@dataclass(frozen=True)
class Shape:
    """An outline and then its holes, as rows of east and north; or a centre with a `radius`, m."""

    rings: list[Floats]
    name: str = ""
    weight: Any = None
    radius: float | None = None


@dataclass
class Drawing:
    """`fences` and `no_fly` are None where the format has no such notion."""

    areas: list[Shape]
    units: str = DEGREES
    fences: list[Shape] | None = None
    no_fly: list[Shape] | None = None
    home: Floats | None = None
    crs: str | None = None  # a projected system that the file names
    notes: list[str] = field(default_factory=list)

    @property
    def shapes(self) -> list[Shape]:
        return [*self.areas, *(self.fences or ()), *(self.no_fly or ())]


def ring(points: Any, latitude_first: bool = False) -> Floats:
    """Turn a list of positions, which may have heights, into rows of east and north."""
    rows = []
    for point in listed(points, "a ring"):
        try:
            pair = listed(point, "a position")[:2]
            first, second = (float(value) for value in pair if not isinstance(value, bool))
        except (TypeError, ValueError, OverflowError):
            raise ScenarioError(f"{shown(point)} is not a pair of numbers") from None
        rows.append((second, first) if latitude_first else (first, second))
    return np.array(rows, dtype=float).reshape(-1, 2)


def listed(value: Any, what: str) -> Sequence[Any]:
    if not isinstance(value, list | tuple):
        raise ScenarioError(f"{what} must be a list, not {shown(value)}")
    return value


def mapping(value: Any, what: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise ScenarioError(f"{what} must be an object, not {shown(value)}")
    return value
