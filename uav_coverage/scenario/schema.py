"""The keys of a scenario file, their types and their ranges."""

import math
import re
import reprlib
from collections.abc import Callable, Collection
from typing import Any

import numpy as np
import voluptuous as vol

from uav_coverage.scenario.errors import ScenarioError, suggest

VERSION = 1
LARGEST = 1e8  # m; a coordinate or a length beyond this is on no map of the Earth
MOST_AGENTS = 10_000
Check = Callable[[Any], Any]


class Keys:
    """A mapping with known keys. An unknown one is an error that suggests the nearest."""

    def __init__(
        self, required: Collection[str] = (), one_of: Collection[str] = (), **checks: Check
    ):
        self.checks, self._required, self._one_of = checks, required, one_of
        self._schema = vol.Schema(checks)

    def __call__(self, value: Any) -> dict[str, Any]:
        if not isinstance(value, dict):
            raise vol.Invalid(f"must be a mapping of {', '.join(self.checks)}, not {shown(value)}")
        for key in value:
            if key not in self.checks:
                raise vol.Invalid(f"unknown key; {suggest(str(key), self.checks)}", [key])
        for key in self._required:
            if key not in value:
                raise vol.Invalid("is required", [key])
        if self._one_of and sum(key in value for key in self._one_of) != 1:
            raise vol.Invalid(f"needs exactly one of {', '.join(self._one_of)}")
        checked: dict[str, Any] = self._schema(value)
        return checked


class Items:
    """A list whose items all pass one check."""

    def __init__(self, check: Check, least: int = 0, most: int = 1_000_000) -> None:
        self.check, self._least, self._most = check, least, most

    def __call__(self, value: Any) -> list[Any]:
        if not _is_list(value):
            raise vol.Invalid(f"must be a list, not {shown(value)}")
        if not self._least <= len(value) <= self._most:
            bound = (
                f"at least {self._least}" if len(value) < self._least else f"at most {self._most:,}"
            )
            raise vol.Invalid(f"must have {bound} entries, not {len(value):,}")
        checked = []
        for index, item in enumerate(value):
            try:
                checked.append(self.check(item))
            except vol.Invalid as error:
                error.prepend([index])
                raise
        return checked


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def shown(value: Any) -> str:
    return "nothing" if value is None else reprlib.repr(value)


def number(low: float = -LARGEST, high: float = LARGEST, *, above: bool = False) -> Check:
    """Check for a finite number in [low, high], or with `above` in (low, high]."""

    def check(value: Any) -> float:
        if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
            raise vol.Invalid(f"must be a number, not {shown(value)}")
        if not isinstance(value, int) and not math.isfinite(value):
            raise vol.Invalid(
                f"must be a finite number, not {'NaN' if math.isnan(value) else value}"
            )
        if value < low or (above and value == low):
            bound = "more than" if above else "at least"
            raise vol.Invalid(f"must be {bound} {low:g}, not {shown(value)}")
        if value > high:
            raise vol.Invalid(f"must be at most {high:g}, not {shown(value)}")
        return float(value)

    return check


def numbers(*names: str) -> Check:
    each = Items(number())

    def check(value: Any) -> list[float]:
        if not _is_list(value) or len(value) != len(names):
            raise vol.Invalid(f"must be [{', '.join(names)}], not {shown(value)}")
        return each(value)

    return check


def choice(*options: str) -> Check:
    def check(value: Any) -> str:
        if not isinstance(value, str) or value not in options:
            raise vol.Invalid(f"must be {' or '.join(options)}, not {shown(value)}")
        return value

    return check


def whole(value: Any) -> int:
    checked = number(0, 2**63)(value)
    if not checked.is_integer():
        raise vol.Invalid(f"must be a whole number, not {shown(value)}")
    return int(value)


def text(value: Any) -> str:
    if not isinstance(value, str) or not value.strip():
        raise vol.Invalid(f"must be text, not {shown(value)}")
    return value


def agent_name(value: Any) -> str:
    if not isinstance(value, str) or not is_topic_name(value):
        raise vol.Invalid(
            f"{shown(value)} is unfit for a ROS topic: use a letter, then up to 63 letters, digits "
            "or single underscores"
        )
    if value == "coverage":
        raise vol.Invalid("'coverage' is taken by the fleet's own topics")
    return value


def is_topic_name(name: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,63}", name)) and "__" not in name


LENGTH = number(1e-6)
RATE = number(1e-6, 1e6)
WEIGHT = number(0, 1e100)
POINT = numbers("x", "y")
RING = Items(POINT, least=3)
CIRCLE = Keys(("center", "radius"), center=POINT, radius=LENGTH)
_AREA_KEYS: dict[str, Any] = {"polygon": RING, "holes": Items(RING), "circle": CIRCLE}
AREA = Keys(one_of=("polygon", "circle"), **_AREA_KEYS)
BAND = Keys(("min", "max"), min=LENGTH, max=LENGTH)
FIELD_OF_VIEW = number(0.01, 179)
CAMERA = Keys(
    one_of=("pinhole", "ellipse", "disk", "polygon"),
    pinhole=Keys(
        ("hfov_deg", "vfov_deg"),
        hfov_deg=FIELD_OF_VIEW,
        vfov_deg=FIELD_OF_VIEW,
        tilt_deg=number(-180, 180),
    ),
    ellipse=Keys(("a", "b"), a=LENGTH, b=LENGTH, offset=POINT),
    disk=Keys(("radius",), radius=LENGTH),
    polygon=Items(POINT, least=3, most=256),
    image_width_px=number(1, 1e6),
)
GAUSSIAN = Keys(("center", "sigma", "weight"), center=POINT, sigma=LENGTH, weight=WEIGHT)
AGENT = Keys(
    ("name", "pose"),
    name=agent_name,
    pose=numbers("x", "y", "z", "yaw"),
    camera=CAMERA,
    altitude=BAND,
)
SCENARIO = Keys(
    ("region", "agents"),
    version=whole,
    title=text,
    origin=Keys(
        ("latitude", "longitude"),
        latitude=number(-90, 90),
        longitude=number(-180, 180),
        altitude=number(-500, 9000),
    ),
    region=AREA,
    fence=AREA,
    no_fly=Items(AREA, most=10_000),
    altitude=BAND,
    camera=CAMERA,
    density=Keys(base=WEIGHT, gaussians=Items(GAUSSIAN, most=1000)),
    agents=Items(AGENT, least=1, most=MOST_AGENTS),
    control=Keys(
        law=choice("field", "paper"),
        rate=number(1, 200),
        gains=Keys(xy=WEIGHT, z=WEIGHT, yaw=WEIGHT),
        plan_with=choice("footprint", "inscribed_disk"),
    ),
    limits=Keys(
        speed=RATE,
        climb=RATE,
        descent=RATE,
        yaw_rate=RATE,
        separation=LENGTH,
        response_time=number(0, 60),
        braking=RATE,
        max_delay=number(0, 60),
        keep_clear=number(0),
        battery_reserve=number(0, 0.9),
    ),
    simulation=Keys(
        duration=number(0, math.inf, above=True),
        step=number(0, 60, above=True),
        lag=number(0, 60),
        position_noise=number(0),
        delay=number(0, 60),
        loss=number(0, 1),
        seed=whole,
        events=Items(Keys(("time",), ("fail", "join"), time=number(0), fail=text, join=text)),
    ),
)


def validate(document: Any) -> dict[str, Any]:
    """Return the document with every number as a float, or raise for the first fault in it."""
    # A later version may have keys that this one does not know, so it is reported first.
    version = document.get("version", VERSION) if isinstance(document, dict) else VERSION
    if version != VERSION or isinstance(version, bool):
        later = isinstance(version, int | float) and version > VERSION
        advice = "upgrade uav_coverage to read it" if later else f"write version: {VERSION}"
        cause = f"is {shown(version)}, but this release reads version {VERSION}; {advice}"
        raise ScenarioError(cause, "version")
    try:
        return SCENARIO(document)
    except vol.Invalid as error:
        key = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in error.path)
        raise ScenarioError(error.msg, key.lstrip(".")) from None
