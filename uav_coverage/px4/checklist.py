"""The operator's pre-flight check: what each bridge reports, and the verdict on it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from statistics import median_low

from uav_coverage.fleet.mission import Drone
from uav_coverage.px4.bridge import Bridge
from uav_coverage.px4.pads import HEIGHT_TOLERANCE
from uav_coverage.px4.preflight import (
    OFFBOARD_LOSS_ACTION,
    OLDEST_VERSION,
    dotted,
    parameter_faults,
    version_fault,
)

PAD_TOLERANCE = 3.0  # m; a little more than the error of a plain GNSS fix
Values = Mapping[str, str]


class Verdict(Enum):
    OK = "ok"
    WARN = "warn"
    FAIL = "FAIL"


@dataclass(frozen=True)
class Finding:
    item: str
    verdict: Verdict
    text: str


def readings(bridge: Bridge, drone: Drone, fingerprint: str, now: float) -> dict[str, object]:
    """Return the values that a bridge adds to its vehicle state. One that is unknown is empty."""
    telemetry, pose = bridge.telemetry, bridge.pose
    faults, advice = parameter_faults(telemetry.parameters)
    offset = bridge.offset.metres if bridge.offset else None
    relief = bridge.mission.relief
    return {
        "state": bridge.state.value,
        "scenario": fingerprint,
        "link": telemetry.linked(now),
        "firmware": dotted(telemetry.version),
        "firmware_fault": version_fault(telemetry.version),
        "mode": telemetry.mode_name,
        "armed": telemetry.armed,
        "fix_type": telemetry.receiver(now).fix_type,
        "satellites": telemetry.receiver(now).satellites,
        "battery": "" if telemetry.battery is None else telemetry.battery,
        "hardware": bool(telemetry.hardware),
        "relief": ("unattended" if relief.unattended else "attended") if relief else "",
        "pad_distance": f"{abs(pose.xy - drone.pose.xy):.1f}" if pose else "",
        "above_sea": f"{telemetry.position.above_sea:.1f}" if telemetry.position else "",
        "pad_height": "" if bridge.pad_height is None else f"{bridge.pad_height:+.1f}",
        "terrain_offset": "" if offset is None else f"{offset:+.1f}",
        "pad_fault": bridge.pad_fault(now),
        "parameter_faults": "; ".join(faults),
        "parameter_advice": "; ".join(advice),
    }


def findings(
    name: str,
    vehicles: Mapping[str, Values],
    agents: Mapping[str, Values],
    fleet: Values,
    level: bool,
) -> list[Finding]:
    """Judge one drone. `fleet` gives every drone the scenario hash that it should carry.

    `level` says whether the scenario takes all pads to be at one height.
    """
    found = list(_vehicle(vehicles.get(name), vehicles, level))
    if name not in agents:
        return [*found, Finding("agent", Verdict.FAIL, "not heard")]
    hashes = {
        source[name].get("scenario", fleet[name]) for source in (agents, vehicles) if name in source
    }
    found.append(
        _judge(
            "scenario",
            hashes == {fleet[name]},
            ", ".join(sorted(hashes)),
            f"expected {fleet[name]}",
        )
    )
    others = [other for other in fleet if other != name]
    deaf = [
        other for other in others if name not in agents.get(other, {}).get("hears", "").split(",")
    ]
    heard = f"by {len(others) - len(deaf)} of {len(others)}"
    found.append(_judge("heard", not deaf, heard, f"not by {', '.join(deaf)}"))
    refusal = agents[name].get("refusal")
    found.append(
        Finding("start", Verdict.FAIL if refusal else Verdict.OK, refusal or "would be accepted")
    )
    return found


def _vehicle(values: Values | None, fleet: Mapping[str, Values], level: bool) -> Iterator[Finding]:
    if not values or values.get("link") != "true":
        yield Finding(
            "link", Verdict.FAIL, values["reason"] if values else "its bridge is not heard"
        )
        return
    yield Finding("link", Verdict.OK, f"PX4 is in {values['mode']}")
    yield _firmware(values)
    fix = f"type {values['fix_type']}, {values['satellites']} satellites"
    yield _judge("position fix", bool(values["pad_distance"]), fix, "no position")
    if values["battery"]:
        charge = f"{float(values['battery']):.0%}"
        yield _judge("battery", values["low_battery"] != "true", charge, "below the reserve")
    elif values.get("relief"):
        yield Finding("battery", Verdict.FAIL, "PX4 does not report it, and relief goes by it")
    else:
        yield Finding(
            "battery", Verdict.WARN, "PX4 does not report it, so it cannot send the drone home"
        )
    if values.get("relief") == "unattended" and values["hardware"] == "true":
        danger = "relief.unattended lets it arm by itself; nobody may ever go near its pad"
        yield Finding("relief", Verdict.WARN, danger)
    if distance := values["pad_distance"]:
        near = float(distance) <= PAD_TOLERANCE
        yield _judge("pad", near, f"{distance} m away", f"more than {PAD_TOLERANCE:g} m")
        lowest = min(
            float(other["above_sea"]) for other in fleet.values() if other.get("above_sea")
        )
        if values.get("terrain_offset"):
            yield _terrain(values, fleet)
        elif level and (rise := float(values["above_sea"]) - lowest) > HEIGHT_TOLERANCE:
            yield Finding(
                "pad height", Verdict.WARN, f"{rise:.0f} m above the lowest; set origin.altitude"
            )
    if height := values.get("pad_height"):
        fault = values["pad_fault"]
        yield _judge("pad height", not fault, f"{height} m over the plane", fault)
    faults, advice = values["parameter_faults"], values["parameter_advice"]
    verdict = Verdict.FAIL if faults else Verdict.WARN if advice else Verdict.OK
    text = "; ".join(filter(None, (faults, advice)))
    yield Finding(
        "failsafes", verdict, text or f"{OFFBOARD_LOSS_ACTION} is Hold, and the rest are right"
    )


def _terrain(values: Values, fleet: Mapping[str, Values]) -> Finding:
    """An offset that all the pads share is only a datum. One that differs is a wrong model."""
    offsets = [
        float(each["terrain_offset"]) for each in fleet.values() if each.get("terrain_offset")
    ]
    usual, fault = median_low(offsets), values["pad_fault"]
    if not fault and abs(float(values["terrain_offset"]) - usual) > HEIGHT_TOLERANCE:
        fault = f"the pads disagree with the model, since another has {usual:+.1f} m"
    return _judge("terrain", not fault, f"PX4 is {values['terrain_offset']} m off the model", fault)


def _firmware(values: Values) -> Finding:
    if fault := values.get("firmware_fault"):
        return Finding("firmware", Verdict.FAIL, fault)
    if values["firmware"].strip("0."):
        return Finding("firmware", Verdict.OK, f"PX4 {values['firmware']}")
    doubt = f"it gives no version number; make sure that it is {dotted(OLDEST_VERSION)} or later"
    return Finding("firmware", Verdict.WARN, doubt)


def _judge(item: str, good: bool, text: str, otherwise: str) -> Finding:
    return (
        Finding(item, Verdict.OK, text)
        if good
        else Finding(item, Verdict.FAIL, f"{text}: {otherwise}")
    )
