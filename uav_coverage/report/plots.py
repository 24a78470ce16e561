"""The report's figures. Cells are solid black and footprints dashed red, as in the paper."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform
from shapely.geometry.base import BaseGeometry

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.polygons import rings
from uav_coverage.geometry.types import as_rows
from uav_coverage.objective.ground import Ground
from uav_coverage.report.evaluation import Evaluation
from uav_coverage.report.flight import Flight
from uav_coverage.report.palette import density_raster, drawable, drone_colour
from uav_coverage.report.summary import gaps
from uav_coverage.report.terrain_plots import draw_terrain

MOST_LABELS = 24
Box = tuple[float, float, float, float]


def extent(flight: Flight) -> Box:
    """Return the west, south, east and north of all that a map must show."""
    shapes: list[BaseGeometry] = [flight.scenario.mission.ground.region]
    shapes += [agent.footprint for agent in (*flight.first.agents, *flight.last.agents)]
    places = flight.poses[..., :2].reshape(-1, 2)
    points = np.vstack([shapely.get_coordinates(shapes), places[np.isfinite(places[:, 0])]])
    margin = 0.04 * np.ptp(points, axis=0).max()
    (west, south), (east, north) = points.min(axis=0) - margin, points.max(axis=0) + margin
    return float(west), float(south), float(east), float(north)


def states(flight: Flight) -> Figure:
    figure, (first, tracks, last) = _maps(flight, "First state", "Trajectories", "Last state")
    mission = flight.scenario.mission
    _state(first, mission, flight.first)
    _state(last, mission, flight.last)
    colours = [drone_colour(index) for index in range(len(mission.drones))]
    paths = flight.poses[..., :2].swapaxes(0, 1)
    tracks.add_collection(LineCollection(list(paths), colors=colours, linewidths=1.1))
    size = _dot_size(mission)
    tracks.scatter(
        paths[:, 0, 0], paths[:, 0, 1], s=size, facecolors="white", edgecolors=colours, zorder=3
    )
    tracks.scatter(paths[:, -1, 0], paths[:, -1, 1], s=size, color=colours, zorder=3)
    return figure


def quality(flight: Flight, ground: Ground) -> Figure:
    titles = ["Quality at the end; gaps in red"]
    titles.insert(*((0, "Quality at the start") if ground.density.uniform else (1, "Importance")))
    figure, (left, right) = _maps(flight, *titles)
    if ground.density.uniform:
        _quality(left, flight.first)
    else:
        values, corner, cell = density_raster(ground)
        far = corner + cell * complex(*values.shape[::-1])
        box = (corner.real, far.real, corner.imag, far.imag)
        image = right.imshow(values, origin="lower", extent=box, cmap="YlOrBr", vmin=0)
        figure.colorbar(image, ax=right, shrink=0.8, label="φ")
        _areas(right, (agent.footprint for agent in flight.last.agents), edgecolors="#444")
    end = right if ground.density.uniform else left
    _areas(end, gaps(flight), facecolors="#f6c9c4", edgecolors="none")
    figure.colorbar(_quality(end, flight.last), ax=end, shrink=0.8, label="f")
    return figure


def progress(flights: Sequence[Flight]) -> Figure:
    """Draw H and the covered share against time; for three flights, the paper's last figure."""
    figure = Figure(figsize=(12, 3.6), layout="constrained")
    objective, covered = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    colours = ("#1f4fd8", "#d62728", "#1a8f3c", "#9467bd", "#e08a00", "#17becf")
    lines = []
    for index, flight in enumerate(flights):
        colour = colours[index % len(colours)]
        lines += objective.plot(flight.time, flight.objective, color=colour)
        covered.plot(flight.time, 100 * flight.covered_fraction, color=colour)
    for axes, label in ((objective, "Objective H"), (covered, "Covered share, %")):
        axes.set(xlabel="Time, s", title=label, ylim=(0, None))
        axes.margins(x=0)
        axes.grid(alpha=0.3)
    if len(flights) > 1:
        legend = objective.legend(lines, ["-"] * len(lines), loc="lower right")
        for text, flight in zip(legend.get_texts(), flights, strict=True):
            text.update({"text": flight.scenario.title[:60], "parse_math": False})
    return figure


def _maps(flight: Flight, *titles: str) -> tuple[Figure, list[Axes]]:
    west, south, east, north = extent(flight)
    mission = flight.scenario.mission
    height = 10.5 / len(titles) * float(np.clip((north - south) / (east - west), 0.35, 1.3)) + 0.7
    figure = Figure(figsize=(12, height), layout="constrained")
    region, no_fly = drawable(mission.ground.region), list(map(drawable, mission.no_fly))
    maps = []
    for column, title in enumerate(titles):
        axes = figure.add_subplot(1, len(titles), column + 1)
        axes.set(title=title, xlim=(west, east), ylim=(south, north), aspect="equal")
        axes.set_autoscale_on(False)
        axes.set(xlabel="East, m", ylabel="" if column else "North, m")
        axes.tick_params(labelsize=8)
        if mission.terrain:
            draw_terrain(axes, mission.terrain)
        _areas(axes, [region], linewidths=1.6, zorder=2)
        _areas(axes, no_fly, edgecolors="#b3261e", hatch="////", zorder=2)
        if flight.scenario.has_limits:
            _areas(axes, [drawable(mission.fence)], edgecolors="#e08a00", linestyles="-.")
        maps.append(axes)
    return figure, maps


def _state(axes: Axes, mission: Mission, state: Evaluation) -> None:
    agents = state.agents
    if not agents:
        return
    colours = [drone_colour(mission.index[agent.name]) for agent in agents]
    width = 1.0 if len(agents) <= 100 else 0.3
    _areas(axes, (area for _, area in state.common_regions), facecolors="#bbb", linewidths=width)
    fills = [(*colour, 0.16) for colour in colours]
    _areas(axes, (agent.cell for agent in agents), facecolors=fills, linewidths=width)
    footprints = (agent.footprint for agent in agents)
    _areas(axes, footprints, edgecolors="red", linestyles="--", linewidths=0.7 * width)
    x, y, _, yaw = np.array([agent.pose for agent in agents]).T
    axes.scatter(x, y, s=_dot_size(mission), color=colours, zorder=3)
    if len(agents) <= MOST_LABELS:
        axes.quiver(x, y, np.cos(yaw), np.sin(yaw), color=colours, scale=24, width=0.005, zorder=3)
        spots = x + 1j * y
        crowded = np.abs(spots[:, None] - spots) < 0.06 * np.ptp(axes.get_xlim())
        for agent, crowd in zip(agents, crowded.sum(axis=1), strict=True):
            if crowd == 1:
                place = {"xytext": (0, -11), "textcoords": "offset points", "ha": "center"}
                axes.annotate(agent.name, agent.pose[:2], fontsize=8, **place)  # type: ignore[arg-type]


def _quality(axes: Axes, state: Evaluation) -> PathCollection:
    parts = [(agent.quality, agent.cell) for agent in state.agents] + list(state.common_regions)
    levels = np.array([level for level, _ in parts])
    style = {"array": levels, "cmap": "viridis", "clim": (0, 1), "facecolors": None}
    return _areas(axes, (area for _, area in parts), edgecolors="white", linewidths=0.4, **style)


def _areas(axes: Axes, areas: Iterable[BaseGeometry], **style: Any) -> PathCollection:
    paths = [
        Path.make_compound_path(*(Path(as_rows(ring), closed=True) for ring in rings(area)))
        for area in areas
    ]
    style = {"facecolors": "none", "edgecolors": "black", "linewidths": 0.8, **style}
    collection = PathCollection(paths, offset_transform=IdentityTransform(), **style)
    axes.add_collection(collection, autolim=False)
    return collection


def _dot_size(mission: Mission) -> float:
    return 22.0 if len(mission.drones) <= MOST_LABELS else 4.0
