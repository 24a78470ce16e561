"""The report's replay: an SVG map, and the frames that replay.js steps through."""

import json
import math
from html import escape

import numpy as np
from shapely.geometry.base import BaseGeometry

from uav_coverage.geometry.polygons import rings
from uav_coverage.geometry.types import Points
from uav_coverage.report.flight import Flight
from uav_coverage.report.palette import drawable, drone_colour
from uav_coverage.report.plots import MOST_LABELS, extent

# The map is drawn in its own units, so that neither a small room nor far-off coordinates strain
# the browser's single precision.
SIZE = 1000.0


def replay(flight: Flight) -> str:
    mission = flight.scenario.mission
    west, south, east, north = extent(flight)
    corner, scale = complex(west, north), SIZE / max(east - west, north - south)

    def on_page(points: Points) -> Points:
        return ((points - corner) * scale).conjugate()

    def area(geometry: BaseGeometry, kind: str) -> str:
        return f'<path class="{kind}" d="{"".join(_path(on_page(r)) for r in rings(geometry))}"/>'

    layers = [area(drawable(mission.ground.region), "region")]
    layers += [area(drawable(zone), "no-fly") for zone in mission.no_fly]
    if flight.scenario.has_limits:
        layers.append(area(drawable(mission.fence), "fence"))
    few = len(mission.drones) <= MOST_LABELS
    for index, drone in enumerate(mission.drones):
        colour = "#" + bytes(round(255 * part) for part in drone_colour(index)).hex()
        outline: Points = (
            drone.sensor.footprint.outline(48).conjugate() * scale / drone.sensor.band.min
        )
        name = escape(drone.name)
        layers.append(
            f'<g class="drone" data-name="{name}" color="{colour}"><title>{name}</title>'
            f'<path class="footprint" d="{_path(outline * SIZE)}"/>'
            f'<path class="body" d="{"M11 0L-7 6L-7 -6Z" if few else "M4 0L-3 2L-3 -2Z"}"/>'
            + (f'<text y="24">{name}</text></g>' if few else "</g>")
        )

    frames = []
    for poses in flight.poses:
        spots = on_page(poses[:, 0] + 1j * poses[:, 1])
        frames.append(
            [
                [round(spot.real, 1), round(spot.imag, 1), float(f"{z / SIZE:.4g}"), round(turn, 1)]
                if math.isfinite(z)
                else None
                for spot, z, turn in zip(
                    spots.tolist(),
                    poses[:, 2].tolist(),
                    np.degrees(-poses[:, 3]).tolist(),
                    strict=True,
                )
            ]
        )
    objective = np.interp(flight.pose_time, flight.time, flight.objective)
    covered = np.interp(flight.pose_time, flight.time, flight.covered_fraction)
    captions = [
        f"{time:.1f} s · H {value:.5g} · {share:.1%} covered"
        for time, value, share in zip(flight.pose_time, objective, covered, strict=True)
    ]
    data = json.dumps({"frames": frames, "captions": captions}, separators=(",", ":"))
    box, last = f"0 0 {(east - west) * scale:.0f} {(north - south) * scale:.0f}", len(frames) - 1
    return (
        f'<svg id="map" viewBox="{box}" role="img" aria-label="Map of the flight">'
        f"{''.join(layers)}</svg>"
        '<div class="controls"><button id="play" type="button">Play</button>'
        f'<input id="time" type="range" min="0" max="{last}" value="{last}" aria-label="Time">'
        '<output id="caption" for="time"></output></div>'
        f'<script id="frames" type="application/json">{data}</script>'
    )


def _path(points: Points) -> str:
    return "M" + "L".join(f"{point.real:.1f} {point.imag:.1f}" for point in points) + "Z"
