"""The report's figure of a patrol or a search."""

import numpy as np
from matplotlib.figure import Figure

from uav_coverage.report.age_log import Ages
from uav_coverage.report.flight import Flight


def age_figure(flight: Flight, ages: Ages) -> Figure:
    patrol = flight.scenario.mission.patrol
    figure = Figure(figsize=(12, 3.8), layout="constrained")
    against_time, progress, chart = (figure.add_subplot(1, 3, k) for k in (1, 2, 3))
    against_time.plot(ages.time, ages.mean, color="#1f4fd8", label="mean, weighted by φ")
    against_time.plot(ages.time, ages.oldest, color="#d62728", label="99.5th percentile")
    if patrol and patrol.max_age:
        against_time.axhline(patrol.max_age, color="#444", linestyle="--", label="max_age")
    against_time.set(xlabel="Time, s", title="Age of the ground, s")
    searching = bool(patrol and patrol.once)
    spent = ages.flown / 1e3 if searching else ages.time
    progress.plot(
        spent, 100 * ages.found, color="#1f4fd8", label="probability found" if searching else "of φ"
    )
    progress.plot(
        spent, 100 * ages.seen, color="#1a8f3c", label="area seen" if searching else "of the area"
    )
    progress.set(
        xlabel="Flown by the fleet, km" if searching else "Time, s", title="Seen at least once, %"
    )
    for axes in (against_time, progress):
        axes.set_ylim(0, None)
        axes.margins(x=0)
        axes.grid(alpha=0.3)
        axes.legend(loc="lower right", fontsize=8)

    grid, values = ages.map, ages.map.ages(float(ages.time[-1]), 0.0)
    far = grid.corner + grid.cell * complex(*values.shape[::-1])
    box = (grid.corner.real, far.real, grid.corner.imag, far.imag)
    top = max(float(ages.oldest[-1]), 1.0)
    image = chart.imshow(values, origin="lower", extent=box, cmap="YlOrRd", vmin=0, vmax=top)
    never = np.where(grid.inside & np.isinf(grid.seen), 1.0, np.nan)
    chart.imshow(never, origin="lower", extent=box, cmap="Greys", vmin=0, vmax=1.6)
    chart.set(title="Age at the end; never seen in grey", xlabel="East, m", ylabel="North, m")
    figure.colorbar(image, ax=chart, shrink=0.8, label="s")
    return figure
