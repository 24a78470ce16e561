"""The keys of a scenario file, their types and their ranges."""

import math
from typing import Any

import voluptuous as vol

from uav_coverage.fleet.lifecycle import Order
from uav_coverage.scenario.checks import (
    Items,
    Keys,
    choice,
    is_topic_name,
    number,
    numbers,
    shown,
    text,
    whole,
)
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_AGENTS, MOST_ZONES
from uav_coverage.scenario.site_keys import AREA, GRID, LENGTH, POINT, TERRAIN, WEIGHT, ZONE

VERSION = 1


def version(value: Any) -> int:
    found = whole(value)
    if found != VERSION:
        advice = "upgrade uav_coverage to read it" if found > VERSION else f"write {VERSION}"
        raise vol.Invalid(f"is {found}, but this release reads version {VERSION}; {advice}")
    return found


def flag(value: Any) -> bool:
    if isinstance(value, str) and value.lower() in ("true", "false"):
        return value.lower() == "true"
    if not isinstance(value, bool):
        raise vol.Invalid(f"must be true or false, not {shown(value)}")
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


RATE = number(1e-6, 1e6)
BAND = Keys(
    ("min", "max"),
    min=LENGTH,
    max=LENGTH,
    quality=Items(numbers("height", "quality"), least=2, most=1000),
)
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
EVENT = Keys(
    ("time",),
    ("fail", "join", "order"),
    time=number(0),
    fail=text,
    join=text,
    order=choice(*(order.value for order in Order)),
    name=text,
)
SCENARIO_VERSION = Keys(version=version)
SCENARIO = Keys(
    ("region", "agents"),
    version=version,
    title=text,
    origin=Keys(
        ("latitude", "longitude"),
        latitude=number(-90, 90),
        longitude=number(-180, 180),
        altitude=number(-500, 9000),
    ),
    region=AREA,
    fence=AREA,
    no_fly=Items(AREA, most=MOST_ZONES),
    terrain=TERRAIN,
    altitude=BAND,
    camera=CAMERA,
    density=Keys(
        base=WEIGHT,
        gaussians=Items(GAUSSIAN, most=1000),
        polygons=Items(ZONE, most=MOST_ZONES),
        grid=GRID,
    ),
    agents=Items(AGENT, least=1, most=MOST_AGENTS),
    control=Keys(
        law=text,
        filter=flag,
        rate=number(1, 200),
        gains=Keys(xy=WEIGHT, z=WEIGHT, yaw=WEIGHT),
        plan_with=choice("footprint", "inscribed_disk"),
    ),
    patrol=Keys(altitude=LENGTH, max_age=number(1e-3), once=flag),
    relief=Keys(("aloft",), aloft=whole, unattended=flag),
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
        events=Items(EVENT),
        battery=Keys(
            ("endurance",), endurance=number(1), turnaround=number(0), spread=number(0, 1)
        ),
    ),
)


def validate(document: Any) -> dict[str, Any]:
    """Return the document with every number as a float, or raise for the first fault in it."""
    try:
        if isinstance(document, dict) and "version" in document:
            SCENARIO_VERSION({"version": document["version"]})  # first: it explains unknown keys
        return SCENARIO(document)
    except vol.Invalid as error:
        key = "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in error.path)
        raise ScenarioError(error.msg, key.lstrip(".")) from None
