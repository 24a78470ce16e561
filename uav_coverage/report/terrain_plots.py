"""The terrain in the report's figures."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LightSource
from matplotlib.figure import Figure

from uav_coverage.geometry.types import as_points
from uav_coverage.objective.terrain import Terrain
from uav_coverage.report.flight import Flight
from uav_coverage.report.palette import drone_colour

SAMPLES = 160
MOST_LINES = 24


def draw_terrain(axes: Axes, terrain: Terrain) -> None:
    """Shade the hills behind whatever the axes show, with contours in metres above sea level."""
    (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
    x, y = np.linspace(west, east, SAMPLES), np.linspace(south, north, SAMPLES)
    heights = terrain.height(x + 1j * y[:, None]) + terrain.plane
    if np.ptp(heights) < 0.5:
        return
    shade = LightSource(315, 45).hillshade(heights[::-1], dx=x[1] - x[0], dy=y[1] - y[0])
    axes.imshow(shade, extent=(west, east, south, north), cmap="gray", alpha=0.22, zorder=0)
    lines = axes.contour(x, y, heights, levels=7, colors="#7a5c33", linewidths=0.4, zorder=0.5)
    axes.clabel(lines, fontsize=6, fmt="%g")


def clearances(flight: Flight, terrain: Terrain) -> Figure:
    """Draw each drone's height above the ground below it."""
    mission, figure = flight.scenario.mission, Figure(figsize=(12, 3.4), layout="constrained")
    axes = figure.add_subplot()
    above = flight.poses[..., 2] - terrain.height(np.nan_to_num(as_points(flight.poses)))
    for index, name in enumerate(mission.names):
        axes.plot(flight.pose_time, above[:, index], color=drone_colour(index), lw=1, label=name)
    for band in {drone.sensor.band for drone in mission.drones}:
        axes.hlines([band.min, band.max], 0, flight.pose_time[-1], "#444", "dashed", lw=0.8)
    axes.set(xlabel="Time, s", title="Height above the ground, m; the band is dashed")
    axes.margins(x=0)
    axes.grid(alpha=0.3)
    if len(mission.drones) <= MOST_LINES:
        axes.legend(
            loc="upper left", bbox_to_anchor=(1, 1), fontsize=7, ncol=1 + len(mission.drones) // 13
        )
    return figure
