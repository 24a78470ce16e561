"""Final positions, footprints and tracks on the Earth, as GeoJSON and as KML."""

import json
import math
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import numpy as np
import shapely
from shapely.geometry import LineString, Point, Polygon
from shapely.geometry.base import BaseGeometry

from uav_coverage.geometry.polygons import shift
from uav_coverage.geometry.types import Floats, as_points
from uav_coverage.report.flight import Flight
from uav_coverage.report.palette import drone_colour
from uav_coverage.scenario.geodesy import Origin

DECIMALS = 9  # of a degree: a tenth of a millimetre


class Feature(NamedTuple):
    kind: str  # position, footprint or track
    drone: int
    points: Floats  # longitude, latitude, and height above the ground, or with terrain the sea
    values: dict[str, float]


def geojson(flight: Flight, origin: Origin) -> str:
    """A third coordinate would mean height above the ellipsoid, so heights are properties."""
    features = []
    for kind, drone, points, values in _features(flight, origin):
        properties: dict[str, Any] = {"name": flight.scenario.mission.names[drone], "kind": kind}
        shape = {"position": Point, "footprint": Polygon, "track": LineString}[kind](points[:, :2])
        geometry = json.loads(shapely.to_geojson(_cut_at_the_date_line(shape)))
        features.append(
            {"type": "Feature", "properties": properties | values, "geometry": geometry}
        )
    document = {"type": "FeatureCollection", "name": flight.scenario.title, "features": features}
    return json.dumps(document, separators=(",", ":")) + "\n"


def kml(flight: Flight, origin: Origin) -> str:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    SubElement(document, "name").text = flight.scenario.title
    folders = {kind: SubElement(document, "Folder") for kind in ("position", "footprint", "track")}
    for kind, folder in folders.items():
        SubElement(folder, "name").text = f"{kind.capitalize()}s"
    for kind, drone, points, values in _features(flight, origin):
        placemark = SubElement(folders[kind], "Placemark")
        SubElement(placemark, "name").text = flight.scenario.mission.names[drone]
        style = SubElement(placemark, "Style")
        blue_green_red = bytes(round(255 * part) for part in drone_colour(drone)[::-1]).hex()
        for tag, opacity in (("LineStyle", "ff"), ("PolyStyle", "55")):
            SubElement(SubElement(style, tag), "color").text = opacity + blue_green_red
        data = SubElement(placemark, "ExtendedData")
        for name, value in {"kind": kind, **values}.items():
            SubElement(SubElement(data, "Data", name=name), "value").text = str(value)
        if kind == "footprint":
            shape = SubElement(
                SubElement(SubElement(placemark, "Polygon"), "outerBoundaryIs"), "LinearRing"
            )
        else:
            shape = SubElement(placemark, "Point" if kind == "position" else "LineString")
            SubElement(shape, "altitudeMode").text = (
                "absolute" if flight.scenario.mission.terrain else "relativeToGround"
            )
        SubElement(shape, "coordinates").text = " ".join(
            f"{(x + 180) % 360 - 180:.{DECIMALS}f},{y:.{DECIMALS}f},{z:.3f}"
            for x, y, z in points.tolist()
        )
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode") + "\n"


def _features(flight: Flight, origin: Origin) -> Iterator[Feature]:
    def on_earth(rows: Floats) -> Floats:
        latitude, longitude = origin.to_degrees(as_points(rows))
        # Longitudes run on past ±180, so that a shape across the date line stays in one piece.
        longitude = origin.longitude + (longitude - origin.longitude + 180) % 360 - 180
        return np.stack([longitude, latitude, rows[:, 2] + plane], axis=1).round(DECIMALS)

    mission = flight.scenario.mission
    plane = mission.terrain.plane if mission.terrain else 0.0
    for agent in flight.last.agents:
        drone, heading = mission.index[agent.name], (90 - math.degrees(agent.pose.yaw)) % 360
        values = {
            "height": round(mission.above_ground(agent.pose).z, 3),
            "heading_deg": round(heading, 2),
        }
        yield Feature("position", drone, on_earth(np.array([agent.pose])), values)
        if not agent.footprint.is_empty:
            outline = np.pad(shapely.get_coordinates(agent.footprint), ((0, 0), (0, 1)))
            yield Feature(
                "footprint", drone, on_earth(outline), {"quality": round(agent.quality, 4)}
            )
    for drone, poses in enumerate(flight.poses.swapaxes(0, 1)):
        for present, run in groupby(
            range(len(poses)), np.isfinite(poses[:, 0]).tolist().__getitem__
        ):
            steps = list(run)
            if present and len(steps) > 1:
                start, end = flight.pose_time[[steps[0], steps[-1]]].round(3).tolist()
                yield Feature("track", drone, on_earth(poses[steps]), {"start": start, "end": end})


def _cut_at_the_date_line(shape: Any) -> BaseGeometry:
    """As RFC 7946 asks, or a map would draw it the long way round the Earth."""
    west, _, east, _ = shape.bounds
    if west >= -180 and east <= 180:
        return shape  # type: ignore[no-any-return]
    world = shapely.box(-180, -90, 180, 90)
    moved = (shift(shape, turn) for turn in (-360, 0, 360))
    parts = [part if world.covers(part) else part & world for part in moved]
    whole = [part for part in parts if not part.is_empty]
    return whole[0] if len(whole) == 1 else shapely.union_all(whole).normalize().reverse()
