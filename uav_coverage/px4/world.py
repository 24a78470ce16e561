"""A Gazebo world that shows a scenario: its origin, outlines and pads.

It has no plugins of its own, so that Gazebo loads those of PX4's server configuration.
"""

import cmath
from itertools import pairwise
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import shapely

from uav_coverage.geometry.polygons import Area, rings
from uav_coverage.px4.sitl import origin_of
from uav_coverage.scenario.model import Scenario

WORLD = "uav_coverage"
DETAIL = 300  # outlines are drawn to one part in this many of the site, since each edge is a box


def world_sdf(scenario: Scenario) -> str:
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
        elevation=origin.altitude or 0.0,
    )

    model = SubElement(world, "model", name="site")
    _fill(model, static="true")
    link = SubElement(model, "link", name="ground")
    west, south, east, north = mission.fence.bounds
    size, centre = max(east - west, north - south), complex(west + east, south + north) / 2
    floor = SubElement(link, "collision", name="ground")
    _fill(floor, pose=f"{centre.real:.3f} {centre.imag:.3f} 0 0 0 0")
    plane = SubElement(SubElement(floor, "geometry"), "plane")
    _fill(plane, normal="0 0 1", size=f"{2 * size:.3f} {2 * size:.3f}")
    _slab(link, "grass", centre, 0.0, (2 * size, 2 * size), -0.05, "0.25 0.4 0.2 1")
    _outline(link, "region", mission.ground.region, size, "1 1 1 1")
    for number, zone in enumerate(mission.no_fly):
        _outline(link, f"no_fly_{number}", zone, size, "0.9 0.1 0.1 1")
    for drone in mission.drones:
        _slab(link, f"pad_{drone.name}", drone.pose.xy, drone.pose.yaw, (2, 2), 0.0, "1 0.6 0 1")
    indent(sdf)
    return tostring(sdf, encoding="unicode", xml_declaration=True) + "\n"


def _outline(link: Element, name: str, area: Area, size: float, colour: str) -> None:
    edges = [
        edge for ring in rings(shapely.simplify(area, size / DETAIL)) for edge in pairwise(ring)
    ]
    for number, (a, b) in enumerate(edges):
        length, angle = cmath.polar(b - a)
        _slab(link, f"{name}_{number}", (a + b) / 2, angle, (length, size / DETAIL), 0.0, colour)


def _slab(
    link: Element,
    name: str,
    at: complex,
    yaw: float,
    size: tuple[float, float],
    z: float,
    colour: str,
) -> None:
    visual = SubElement(link, "visual", name=name)
    _fill(visual, pose=f"{at.real:.3f} {at.imag:.3f} {z} 0 0 {yaw:.5f}")
    _fill(
        SubElement(SubElement(visual, "geometry"), "box"), size=f"{size[0]:.3f} {size[1]:.3f} 0.02"
    )
    _fill(SubElement(visual, "material"), ambient=colour, diffuse=colour)


def _fill(parent: Element, **children: object) -> None:
    for tag, text in children.items():
        SubElement(parent, tag).text = str(text)
