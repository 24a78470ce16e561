"""The report's timeline of who flew when."""

import numpy as np
from matplotlib.figure import Figure

from uav_coverage.report.flight import Flight
from uav_coverage.report.palette import drone_colour
from uav_coverage.report.sorties import Sorties

MOST_ROWS = 40


def timeline(flight: Flight, sorties: Sorties) -> Figure:
    """Each drone has a row, shaded while it flies. The line in it is its charge."""
    mission = flight.scenario.mission
    names, (times, charges) = mission.names[:MOST_ROWS], sorties.charges()
    figure = Figure(figsize=(12, 1 + 0.42 * len(names)), layout="constrained")
    axes = figure.add_subplot()
    for row, name in enumerate(names):
        own = [sortie for sortie in sorties.flown if sortie.agent == name]
        spans = [(s.start, (times[-1] if s.end is None else s.end) - s.start) for s in own]
        axes.broken_barh(spans, (-row - 0.4, 0.8), color=drone_colour(row), alpha=0.3, linewidth=0)
        axes.plot(times, -row - 0.4 + 0.8 * charges[:, row], color=drone_colour(row), linewidth=1.2)
        for sortie in own:
            if sortie.end is not None and (sortie.charge_at_end is not None or not sortie.landed):
                text = f"{sortie.charge_at_end:.0%}" if sortie.landed else "lost"
                axes.text(sortie.end, 0.15 - row, f" {text}", fontsize=7, clip_on=True)
    axes.set_yticks(-np.arange(len(names)), names)
    axes.set(xlabel="Time, s", xlim=(0, max(times[-1], 1.0)), ylim=(0.5 - len(names), 0.5))
    return figure
