"""A picture of a site as it was read, so that a misreading is seen before it is flown."""

import io
import math
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path

from uav_coverage.geometry.polygons import Area, polygons, rings
from uav_coverage.geometry.types import as_rows
from uav_coverage.report.headlines import plain
from uav_coverage.scenario.model import Scenario

STYLES: dict[str, dict[str, Any]] = {
    "Region": {"facecolor": "#cfe8cf", "edgecolor": "black", "linewidth": 1.4},
    "Hole": {"facecolor": "none", "edgecolor": "#777", "hatch": "..", "linewidth": 0},
    "No-fly zone": {"facecolor": "#b3261e30", "edgecolor": "#b3261e", "hatch": "///"},
    "Fence": {"facecolor": "none", "edgecolor": "#e08a00", "linestyle": "-.", "linewidth": 1.4},
}


def site_png(scenario: Scenario) -> bytes:
    image = io.BytesIO()
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a title in a script that the font lacks
        site_figure(scenario).savefig(image, format="png", dpi=120, bbox_inches="tight")
    return image.getvalue()


def site_figure(scenario: Scenario) -> Figure:
    mission, figure = scenario.mission, Figure(figsize=(8, 7))
    region, axes = mission.ground.region, figure.add_subplot()
    holes = [shapely.Polygon(ring) for part in polygons(region) for ring in part.interiors]
    _draw(axes, [region], "Region")
    _draw(axes, holes, "Hole")
    _draw(axes, mission.no_fly, "No-fly zone")
    _draw(axes, [mission.fence], "Fence")
    pads = np.array([drone.pose[:2] for drone in mission.drones])
    axes.scatter(pads[:, 0], pads[:, 1], s=22, marker="^", color="#1f4fd8", label="Pad", zorder=3)

    shown = np.vstack([shapely.get_coordinates([region, mission.fence]), pads])
    margin = 0.12 * np.ptp(shown, axis=0).max()
    (west, south), (east, north) = shown.min(axis=0) - margin, shown.max(axis=0) + margin
    axes.set(xlim=(west, east), ylim=(south, north), aspect="equal")
    axes.set(xlabel="East, m", ylabel="North, m")
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.legend(loc="upper left", bbox_to_anchor=(1.02, 1), borderaxespad=0)
    _scale_bar(axes, west + margin / 3, south + margin / 3, east - west)
    axes.set_title(_heading(scenario).replace("$", r"\$"))
    return figure


def _draw(axes: Axes, areas: Sequence[Area], label: str) -> None:
    paths = [Path(as_rows(ring), closed=True) for area in areas for ring in rings(area)]
    if paths:
        axes.add_patch(PathPatch(Path.make_compound_path(*paths), label=label, **STYLES[label]))


def _scale_bar(axes: Axes, x: float, y: float, width: float) -> None:
    decade = 10.0 ** math.floor(math.log10(width / 4))
    length = max(step * decade for step in (1, 2, 5) if step * decade <= width / 4)
    label = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
    axes.plot([x, x + length], [y, y], color="black", linewidth=3, solid_capstyle="butt")
    axes.annotate(label, (x + length / 2, y), (0, 4), textcoords="offset points", ha="center")


def _heading(scenario: Scenario) -> str:
    text = f"{scenario.title[:60]}\n{plain(scenario.mission.ground.area)} m²"
    if origin := scenario.origin:
        north, east = "NS"[origin.latitude < 0], "EW"[origin.longitude < 0]
        text += (
            f", origin at {abs(origin.latitude):.5f}° {north}, {abs(origin.longitude):.5f}° {east}"
        )
    return text
