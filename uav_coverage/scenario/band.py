"""An altitude band and its quality curve, from their keys."""

from itertools import pairwise
from typing import Any

from uav_coverage.objective.quality import Band
from uav_coverage.scenario.errors import ScenarioError


def read_band(keys: dict[str, Any], key: str) -> Band:
    band = Band(keys["min"], keys["max"], tuple(map(tuple, keys.get("quality", ()))))
    if band.min >= band.max:
        raise ScenarioError(f"min ({band.min:g}) must be below max ({band.max:g})", key)
    if band.curve and (cause := _curve_fault(band)):
        raise ScenarioError(cause, f"{key}.quality")
    return band


def _curve_fault(band: Band) -> str | None:
    for height, quality in band.curve:
        if not 0 <= quality <= 1:
            return f"the quality at {height:g} m must be from 0 to 1, not {quality:g}"
    for (low, better), (high, worse) in pairwise(band.curve):
        if high <= low:
            return f"heights must rise, but {high:g} follows {low:g}"
        if worse > better:
            return f"quality cannot rise with height, as it does from {low:g} m to {high:g} m"
    if band.curve[0][0] >= band.max or band.curve[-1][0] <= band.min:
        return f"none of it lies in the band, from {band.min:g} m to {band.max:g} m"
    if not any(quality for (_, quality), (top, _) in pairwise(band.curve) if top > band.min):
        return "is zero throughout the band, so nothing would count as seen"
    return None
