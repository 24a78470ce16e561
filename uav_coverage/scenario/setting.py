"""Where a mission is flown: its region, density, fence and no-fly zones, read together."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import shapely

from uav_coverage.geometry.polygons import Area
from uav_coverage.objective.ground import Ground
from uav_coverage.scenario import importance
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.site import Surveyor

FENCE_MARGIN = 0.1  # of the default fence, as a share of the site's width


@dataclass(frozen=True)
class Setting:
    origin: Origin | None
    ground: Ground
    fence: Area
    no_fly: tuple[Area, ...]
    notes: tuple[str, ...]


def read_setting(keys: dict[str, Any], folder: Path, pads: Sequence[complex]) -> Setting:
    """Read a scenario's checked `keys`. Its files are named relative to `folder`."""
    surveyor = Surveyor(folder, Origin(**keys["origin"]) if "origin" in keys else None)
    site = surveyor.site(keys)
    ground = Ground(site.region, importance.density(keys.get("density", {}), surveyor))
    fence = site.fence or _default_fence(site.region, pads)
    return Setting(surveyor.origin, ground, fence, site.no_fly, tuple(surveyor.notes))


def _default_fence(region: Area, pads: Sequence[complex]) -> Area:
    points = shapely.multipoints([(pad.real, pad.imag) for pad in pads])
    hull = shapely.geometrycollections([region.convex_hull, points]).convex_hull
    west, south, east, north = hull.bounds
    return hull.buffer(FENCE_MARGIN * max(east - west, north - south), quad_segs=4)
