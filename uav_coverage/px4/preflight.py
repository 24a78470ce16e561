"""The PX4 version and parameters that the fleet relies on, and the checks before a start."""

from collections.abc import Callable
from typing import NamedTuple

from uav_coverage.px4.telemetry import Telemetry

OLDEST_VERSION = (1, 14)  # before it, failsafes worked otherwise and had other parameters
OFFBOARD_LOSS_ACTION = "COM_OBL_RC_ACT"
GROUND_LINK_ACTION = "NAV_DLL_ACT"


class Rule(NamedTuple):
    holds: Callable[[float], bool]
    demand: str
    required: bool  # otherwise only advice
    simulated: float | None = None  # what a simulated vehicle is set to


_NO_RETURN = "should not be Return, which flies through the fleet"
RULES = {
    OFFBOARD_LOSS_ACTION: Rule(lambda v: v == 5, "must be 5 (Hold)", True, 5),
    "COM_OF_LOSS_T": Rule(lambda v: v <= 1, "must be at most 1 s", True, 1.0),
    "COM_RC_OVERRIDE": Rule(lambda v: v == 3, "must be 3, so that sticks take over", True, 3),
    GROUND_LINK_ACTION: Rule(lambda v: v != 2, _NO_RETURN, False, 0),  # x500 will not arm with 2
    "NAV_RCL_ACT": Rule(lambda v: v != 2, _NO_RETURN, False, 1),
    "COM_LOW_BAT_ACT": Rule(
        lambda v: v == 2, "should be 2 (Land), for when the agent cannot fly home", False, 2
    ),
    "COM_FLTT_LOW_ACT": Rule(lambda v: v != 3, _NO_RETURN, False, 1),
    "COM_RCL_EXCEPT": Rule(
        lambda v: not int(v) & 4,
        "should not include Offboard (4), or the drone flies on with no pilot in reach",
        False,
    ),
    "GF_ACTION": Rule(lambda v: v != 3, _NO_RETURN, False),
}


def parameter_faults(values: dict[str, float]) -> tuple[list[str], list[str]]:
    """Return what forbids a start, and what is only advised against."""
    faults: list[str] = []
    advice: list[str] = []
    for name, rule in RULES.items():
        if name not in values:  # the others come and go between PX4 releases
            (faults if name == OFFBOARD_LOSS_ACTION else advice).append(f"{name} has not been read")
        elif not rule.holds(values[name]):
            (faults if rule.required else advice).append(
                f"{name} is {values[name]:g}; it {rule.demand}"
            )
    return faults, advice


def version_fault(version: tuple[int, ...]) -> str:
    """Return why this firmware may not fly, if it may not. A build with no number may."""
    if any(version) and version < OLDEST_VERSION:
        return f"PX4 {dotted(version)} is too old; it must be {dotted(OLDEST_VERSION)} or later"
    return ""


def dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))


def obstacles(telemetry: Telemetry, low_battery: bool, now: float) -> list[str]:
    """Return why a linked vehicle may not start."""
    found = parameter_faults(telemetry.parameters)[0]
    if telemetry.hardware is None:
        found.append("PX4 has not said which version and board it is")
    if fault := version_fault(telemetry.version):
        found.append(fault)
    if not telemetry.located(now):
        found.append("no position fix")
    if low_battery:
        found.append("the battery is low")
    if not telemetry.armed and not telemetry.would_arm(now):
        said = "; ".join(telemetry.warnings(now)) or "its checks have yet to pass"
        found.append(f"PX4 is not ready to arm: {said}")
    return found
