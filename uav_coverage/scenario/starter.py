"""A short, commented scenario for a real site."""

import json
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely

from uav_coverage.flight.limits import Limits
from uav_coverage.geometry.overlay import difference, union
from uav_coverage.geometry.polygons import polygons
from uav_coverage.geometry.types import Points
from uav_coverage.relief.staffing import TURNAROUND
from uav_coverage.scenario.errors import ScenarioError
from uav_coverage.scenario.fence import MOST_GROWTH
from uav_coverage.scenario.geodesy import Origin
from uav_coverage.scenario.site import Site

PAD_SPACING = 2 * Limits.separation
WORKING_SPACING = 5 * Limits.separation  # a drone can pass between two pads with people at them


@dataclass(frozen=True)
class Camera:
    hfov_deg: float
    vfov_deg: float
    image_width_px: int


@dataclass(frozen=True)
class Extras:
    patrol: bool = False
    aloft: int | None = None  # under relief
    endurance: float = 0.0

    @property
    def pad_spacing(self) -> float:
        return WORKING_SPACING if self.aloft else PAD_SPACING

    def lines(self) -> list[str]:
        lines = []
        if self.patrol:
            lines += ["control: {law: patrol}", "patrol: {once: false}  # true for a search"]
        if self.aloft:
            lines += [
                "relief:",
                f"  aloft: {self.aloft}",
                "  unattended: false  # true for docks, and to simulate: nobody need clear a drone",
            ]
        duration = 3600 if self.aloft else 1800 if self.patrol else 300
        battery = f", battery: {{endurance: {self.endurance:g}, turnaround: {TURNAROUND:g}}}"
        simulation = f"duration: {duration}, lag: 0.65{battery if self.aloft else ''}"
        return [*lines, f"simulation: {{{simulation}}}  # that lag is a PX4 quadrotor's"]


def place_pads(site: Site, count: int, spacing: float = PAD_SPACING) -> tuple[Points, str]:
    """Return pads on a lattice, clear of the fence and the no-fly zones, and where they are."""
    home = None if site.home is None else shapely.Point(site.home.real, site.home.imag)
    if home:
        anchor, where = home, "at the plan's home position"
    else:
        anchor = max(polygons(site.region), key=lambda part: part.area).representative_point()
        where = "in the middle of the site"
    # The default fence can grow to leave a way from the home position round a zone.
    margin = max(spacing * math.sqrt(count) + 50, 0.8 * MOST_GROWTH if home else 0)
    bounds = site.fence or (site.region.envelope | anchor).envelope.buffer(margin)
    rooms = polygons(difference(bounds, union(site.no_fly)).buffer(-Limits.separation / 2))
    # Pads in a pocket that the fence or a zone cuts off from the region would be of no use.
    rooms.sort(key=lambda room: (not room.intersects(site.region), room.distance(anchor)))
    for room in rooms:
        x, y = np.round(shapely.shortest_line(room, anchor).coords[0])
        for reach in (math.isqrt(count) + 2, 4 * math.isqrt(count) + 20):
            steps = np.arange(-reach, reach + 1) * spacing
            offsets = (steps + 1j * steps[:, None]).ravel()
            lattice = complex(x, y) + offsets[np.abs(offsets).argsort(kind="stable")]
            pads: Points = lattice[shapely.contains_xy(room, lattice.real, lattice.imag)][:count]
            if len(pads) == count:
                if room.distance(anchor) > spacing:
                    where = f"as near as the fence and the no-fly zones allow to being {where}"
                return pads[np.lexsort((pads.real, pads.imag))], where
    cause = f"there is no room for {count} pads {spacing:g} m apart inside the fence"
    raise ScenarioError(cause, "--drones")


def scenario_text(
    title: str,
    areas: dict[str, Any],
    origin: Origin | None,
    camera: Camera,
    band: tuple[float, float],
    pads: tuple[Points, str],
    extras: Extras,
) -> str:
    """`areas` has the keys of the region, and a list of those of the no-fly zones."""

    def quoted(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False)

    def inline(keys: dict[str, Any]) -> str:
        return "{" + ", ".join(f"{key}: {quoted(value)}" for key, value in keys.items()) + "}"

    zones = [f"  - {inline(zone)}" for zone in areas["no_fly"]]
    limits = Limits()
    lines = [
        "# Lengths are in metres: x to the east of the origin, y to the north, z above the ground.",
        "version: 1",
        f"title: {quoted(title)}",
        f"origin: {{latitude: {origin.latitude:.7f}, longitude: {origin.longitude:.7f}}}"
        if origin
        else "# origin: {latitude: 47.397971, longitude: 8.546164}  # for PX4, and for map exports",
        "region:  # what to watch; a .plan brings its fence and no-fly zones too",
        *(f"  {key}: {quoted(value)}" for key, value in areas["region"].items()),
        *(["no_fly:", *zones] if zones else ["# no_fly:"]),
        "#   - circle: {center: [100, 50], radius: 20}",
        *([f"terrain: {inline(areas['terrain'])}"] if "terrain" in areas else []),
        f"altitude: {{min: {band[0]:g}, max: {band[1]:g}}}  # min must clear every tree and mast",
        "camera:",
        f"  pinhole: {{hfov_deg: {camera.hfov_deg:.4g}, vfov_deg: {camera.vfov_deg:.4g}}}",
        f"  image_width_px: {camera.image_width_px}",
        "# density:  # where to look hardest",
        "#   gaussians: [{center: [0, 0], sigma: 30, weight: 5}]",
        f"agents:  # x, y, z and yaw of each pad. They are {pads[1]}: move them to the real ones.",
        *(
            f"  - {{name: uav{number}, pose: [{pad.real:.0f}, {pad.imag:.0f}, 0, 0]}}"
            for number, pad in enumerate(pads[0], start=1)
        ),
        "limits:",
        f"  speed: {limits.speed:g}  # m/s",
        f"  climb: {limits.climb:g}",
        f"  descent: {limits.descent:g}",
        f"  separation: {limits.separation:g}  # horizontal, between any two drones",
        *extras.lines(),
    ]
    return "\n".join(lines) + "\n"
