"""The density from its keys: the base, Gaussians, weighted polygons and a grid."""

from collections.abc import Iterator
from typing import Any

import voluptuous as vol

from uav_coverage.geometry.polygons import Area
from uav_coverage.objective.density import Density, Gaussian, Zone
from uav_coverage.scenario import grids
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.limits import MOST_ZONES
from uav_coverage.scenario.site import Surveyor
from uav_coverage.scenario.site_keys import WEIGHT


def density(keys: dict[str, Any], surveyor: Surveyor, region: Area) -> Density:
    gaussians = tuple(
        Gaussian(complex(*peak["center"]), peak["sigma"], peak["weight"])
        for peak in keys.get("gaussians", ())
    )
    zones = tuple(_zones(keys.get("polygons", []), surveyor, region))
    if len(zones) > MOST_ZONES:
        raise ScenarioError(
            f"has {len(zones):,} polygons; the limit is {MOST_ZONES:,}", "density.polygons"
        )
    grid = grids.grid(keys["grid"], surveyor, region) if "grid" in keys else None
    # A probability map is the whole story, and a base of 1 would drown it.
    found = Density(keys.get("base", 0.0 if grid else 1.0), gaussians, zones, grid)
    if found.peak <= 0:
        raise ScenarioError("is zero everywhere, so there is nothing to watch", "density")
    if grid and grids.is_blank_over(grid, region):
        cause = "is 0, or has no data, all over the region"
        if not (found.base or gaussians or zones):
            raise ScenarioError(f"{cause}, so there is nothing to watch", grids.KEY)
        surveyor.note(f"{grids.KEY} {cause}")
    return found


def _zones(entries: list[dict[str, Any]], surveyor: Surveyor, region: Area) -> Iterator[Zone]:
    for index, entry in enumerate(entries):
        key = f"density.polygons[{index}]"
        parts = surveyor.parts(entry, key, region)
        if not any(area.intersects(region) for area, _ in parts):
            surveyor.note(f"{key} lies outside the region, so it changes nothing")
        for area, own_weight in parts:
            if "weight" not in entry and own_weight is None:
                cause = "is required, unless every polygon of a file has a `weight` property"
                raise ScenarioError(cause, f"{key}.weight")
            try:
                yield Zone(area, WEIGHT(entry.get("weight", own_weight)))
            except vol.Invalid as error:
                raise ScenarioError(
                    f"{entry['file']}: a weight {error.msg}", f"{key}.file"
                ) from None
