"""Where a mission is flown: its region, density, fence and no-fly zones, read together."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import shapely

from uav_coverage.flight.limits import Limits
from uav_coverage.geometry.polygons import Area
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.terrain import Terrain
from uav_coverage.scenario import importance
from uav_coverage.scenario.fence import Access, default_fence
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.limits import FAR_OFF
from uav_coverage.scenario.site import Surveyor
from uav_coverage.scenario.terrain import read_terrain


@dataclass(frozen=True)
class Setting:
    origin: Origin | None
    ground: Ground
    fence: Area
    no_fly: tuple[Area, ...]
    terrain: Terrain | None
    notes: tuple[str, ...]


def read_setting(keys: dict[str, Any], folder: Path, pads: Sequence[complex]) -> Setting:
    """Read a scenario's checked `keys`. Its files are named relative to `folder`."""
    origin = Origin(**keys["origin"]) if "origin" in keys else None
    bands = [part["altitude"] for part in (keys, *keys["agents"]) if "altitude" in part]
    surveyor = Surveyor(folder, origin, min((band["min"] for band in bands), default=0.0), pads)
    site = surveyor.site(keys)
    ground = Ground(site.region, importance.density(keys.get("density", {}), surveyor, site.region))
    fence, notes = site.fence or default_fence(site.region, pads), surveyor.notes
    gap = site.region.distance(shapely.MultiPoint([(pad.real, pad.imag) for pad in pads]))
    if gap > FAR_OFF:
        notes.append(f"the region lies {gap / 1000:,.0f} km from the pads; does it need a `crs`?")
    # The paper's law knows nothing of fences.
    if (site.fence or site.no_fly) and keys.get("control", {}).get("law") != "paper":
        separation = keys.get("limits", {}).get("separation", Limits.separation)
        access = Access(site.region, site.no_fly, pads, separation)
        if not site.fence:
            fence, widened = access.grown(fence)
            notes += widened
        brought = site.fence and "fence" not in keys
        notes += access.notes(fence, "the plan's fence" if brought else "the fence")
    terrain = None
    if "terrain" in keys:
        terrain = read_terrain(keys["terrain"], surveyor, fence, site.region, pads[0])
        notes += [note for note in surveyor.notes if note not in notes]
    return Setting(surveyor.origin, ground, fence, site.no_fly, terrain, tuple(notes))
