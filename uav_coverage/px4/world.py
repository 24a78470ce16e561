"""A Gazebo world that shows a scenario: its origin, terrain, outlines and pads.

It has no plugins of its own, so that Gazebo loads those of PX4's server configuration.
"""

import cmath
import math
from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import shapely

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.polygons import Area, rings
from uav_coverage.geometry.types import Pose
from uav_coverage.px4.sitl import origin_of, pads_of, plane_of
from uav_coverage.px4.surface import PAD_SIZE, surface_stl
from uav_coverage.scenario.model import Scenario

WORLD = "uav_coverage"
DETAIL = 300  # outlines are drawn to one part in this many of the site, since each edge is a box
DRAPING = 40  # and over terrain, in pieces of one part in this many
PAD_DEPTH = 20.0  # m, to reach the ground on any slope
GRASS = "0.25 0.4 0.2 1"


def write_world(scenario: Scenario, folder: Path) -> Path:
    world, surface = folder / f"{WORLD}.sdf", None
    if terrain := scenario.mission.terrain:
        surface = folder.resolve() / "terrain.stl"
        surface.write_bytes(surface_stl(scenario.mission, terrain))
    world.write_text(world_sdf(scenario, surface), encoding="utf-8")
    return world


def world_sdf(scenario: Scenario, surface: Path | None = None) -> str:
    """The ground is the mesh in `surface`, or else level."""
    mission, origin = scenario.mission, origin_of(scenario)
    sdf = Element("sdf", version="1.9")
    world = SubElement(sdf, "world", name=WORLD)
    physics = SubElement(world, "physics", type="ode")
    _fill(physics, max_step_size=0.004, real_time_factor=1, real_time_update_rate=250)
    _fill(world, gravity="0 0 -9.8", magnetic_field="6e-06 2.3e-05 -4.2e-05")
    SubElement(world, "atmosphere", type="adiabatic")
    _fill(SubElement(world, "scene"), ambient="0.6 0.6 0.6 1", background="0.6 0.75 0.9 1")
    sun = SubElement(world, "light", name="sun", type="directional")
    _fill(sun, direction="0.3 0.4 -0.9", diffuse="0.9 0.9 0.9 1")
    _fill(
        SubElement(world, "spherical_coordinates"),
        surface_model="EARTH_WGS84",
        world_frame_orientation="ENU",
        latitude_deg=origin.latitude,
        longitude_deg=origin.longitude,
        elevation=plane_of(scenario),
    )

    model = SubElement(world, "model", name="site")
    _fill(model, static="true")
    link = SubElement(model, "link", name="ground")
    west, south, east, north = mission.fence.bounds
    size, centre = max(east - west, north - south), complex(west + east, south + north) / 2
    if surface:
        for kind in ("collision", "visual"):
            part = SubElement(link, kind, name=f"terrain_{kind}")
            _fill(SubElement(SubElement(part, "geometry"), "mesh"), uri=f"file://{surface}")
        _fill(SubElement(part, "material"), ambient=GRASS, diffuse=GRASS)
    else:
        floor = SubElement(link, "collision", name="ground")
        _fill(floor, pose=f"{centre.real:.3f} {centre.imag:.3f} 0 0 0 0")
        plane = SubElement(SubElement(floor, "geometry"), "plane")
        _fill(plane, normal="0 0 1", size=f"{2 * size:.3f} {2 * size:.3f}")
        _slab(link, "grass", Pose(centre.real, centre.imag, -0.05, 0), (2 * size, 2 * size), GRASS)
    _outline(link, "region", mission, mission.ground.region, size, "1 1 1 1")
    for number, zone in enumerate(mission.no_fly):
        _outline(link, f"no_fly_{number}", mission, zone, size, "0.9 0.1 0.1 1")
    for name, pad in zip(mission.names, pads_of(scenario), strict=True):
        _slab(link, f"pad_{name}", pad, (PAD_SIZE, PAD_SIZE), "1 0.6 0 1")
        if surface:
            pillar = SubElement(link, "collision", name=f"pillar_{name}")
            _box(pillar, pad._replace(z=pad.z - PAD_DEPTH / 2), (PAD_SIZE, PAD_SIZE, PAD_DEPTH))
    indent(sdf)
    return tostring(sdf, encoding="unicode", xml_declaration=True) + "\n"


def _outline(
    link: Element, name: str, mission: Mission, area: Area, size: float, colour: str
) -> None:
    area = shapely.simplify(area, size / DETAIL)
    if mission.terrain:
        area = shapely.segmentize(area, size / DRAPING)
    for number, ends in enumerate(edge for ring in rings(area) for edge in pairwise(ring)):
        a, b = (mission.in_map(Pose(end.real, end.imag, 0.0, 0.0)) for end in ends)
        (run, angle), rise = cmath.polar(b.xy - a.xy), b.z - a.z
        middle = Pose((a.x + b.x) / 2, (a.y + b.y) / 2, (a.z + b.z) / 2, angle)
        sides = math.hypot(run, rise), size / DETAIL
        _slab(link, f"{name}_{number}", middle, sides, colour, math.atan2(-rise, run))


def _slab(
    link: Element, name: str, at: Pose, size: tuple[float, float], colour: str, pitch: float = 0.0
) -> None:
    visual = SubElement(link, "visual", name=name)
    _box(visual, at, (*size, 0.02), pitch)
    _fill(SubElement(visual, "material"), ambient=colour, diffuse=colour)


def _box(part: Element, at: Pose, size: tuple[float, ...], pitch: float = 0.0) -> None:
    _fill(part, pose=f"{at.x:.3f} {at.y:.3f} {round(at.z, 3)} 0 {pitch:.5g} {at.yaw:.5f}")
    sides = " ".join(f"{side:.3f}" for side in size)
    _fill(SubElement(SubElement(part, "geometry"), "box"), size=sides)


def _fill(parent: Element, **children: object) -> None:
    for tag, text in children.items():
        SubElement(parent, tag).text = str(text)
