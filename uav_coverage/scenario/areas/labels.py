"""What a feature's properties say of it: its names, its weight and its radius."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from uav_coverage.scenario.checks import shown
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import FARTHEST

MOST_NAMES = 32  # for one feature
_NAMES = re.compile(
    r"(name)|(title)|(.*name.*|label|field|zone)|(f?id|objectid|identifier|.*_id)", re.S
)
_RADIUS = re.compile(r"(?:circle|_m?)?[ _]?radius(?![ _]?(?:unit|uom))[ _(\[]*([a-z]*)[)\]]?")
_RADIUS_UNIT = re.compile(r"radius[ _]?(units?|uom)|units?|uom")
_UNITS = {
    **dict.fromkeys(("", "m", "metre", "metres", "meter", "meters"), 1.0),
    **dict.fromkeys(("km", "kilometres", "kilometers"), 1000.0),
    **dict.fromkeys(("ft", "feet", "[ft_i]"), 0.3048),
    **dict.fromkeys(("nm", "nmi", "[nmi_i]"), 1852.0),
    **dict.fromkeys(("mi", "miles"), 1609.344),
}


@dataclass(frozen=True)
class Label:
    names: tuple[str, ...] = ()  # all that it can be chosen by, the one to show first
    weight: Any = None
    radius: str = ""  # as written, with its unit
    hidden: bool = False

    @property
    def name(self) -> str:
        return self.names[0] if self.names else ""


def labelled(properties: Mapping[str, Any], *more_names: Any, hidden: bool = False) -> Label:
    own = {
        key.strip().lower(): value
        for key, value in properties.items()
        if value is not None and str(value).strip()
    }
    ranked = [(found.lastindex or 0, own[key]) for key in own if (found := _NAMES.fullmatch(key))]
    names = (*(name for _, name in sorted(ranked, key=lambda pair: pair[0])), *more_names)
    texts = (str(name).strip() for name in names if isinstance(name, str | int | float))
    distinct = tuple(dict.fromkeys(filter(None, texts)))[:MOST_NAMES]
    return Label(distinct, own.get("weight"), _radius(own), hidden)


def is_radius(heading: str) -> bool:
    return bool(_RADIUS.fullmatch(heading.strip().lower()))


def metres(length: str) -> float:
    """Read a radius such as 50, `50 m` or `0,5 NM`. One that is left out is 0."""
    if not length:
        return 0.0
    found = re.fullmatch(r"(\d+(?:[.,]\d*)?(?:e[-+]?\d+)?|\.\d+) *(\D*)", length.lower(), re.A)
    # 1,500 may be one and a half, or fifteen hundred.
    if found and found[2] in _UNITS and not re.fullmatch(r"[1-9]\d{0,2},\d{3}", found[1]):
        value = float(found[1].replace(",", ".")) * _UNITS[found[2]]
        if value == 0 or 0.01 < value < FARTHEST:
            return value
    raise ScenarioError(f"a radius must be a length, as in 50 or 0.5 km, not {shown(length)}")


def _radius(properties: dict[str, Any]) -> str:
    for key, value in properties.items():
        if found := _RADIUS.fullmatch(key):
            units = (unit for name, unit in properties.items() if _RADIUS_UNIT.fullmatch(name))
            text = str(value).strip()
            return f"{text} {found[1] or next(units, '')}".strip() if text[-1].isdigit() else text
    return ""
