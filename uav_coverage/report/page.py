"""The report and the comparison, each as one HTML file that needs no network."""

import base64
import io
import math
import warnings
from collections.abc import Iterable, Sequence
from html import escape
from importlib.resources import files
from typing import Any

from matplotlib.figure import Figure

from uav_coverage.objective.ground import Ground
from uav_coverage.report import plots
from uav_coverage.report.age_plots import age_figure
from uav_coverage.report.flight import Flight
from uav_coverage.report.headlines import headlines, plain
from uav_coverage.report.replay import replay
from uav_coverage.report.sortie_plots import timeline
from uav_coverage.report.terrain_plots import clearances

MOST_VIOLATIONS_SHOWN = 500
POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
COMPARED = ("Covered", "Time to settle", "Mean age", "Longest age", "Distance flown", "Violations")
UNITS = {"speed": "m/s", "climb": "m/s", "descent": "m/s", "yaw_rate": "rad/s"}


def report_page(flight: Flight, ground: Ground) -> str:
    summary = flight.summary
    broken = "Violations" if summary["violation_count"] else ""
    tiles = "".join(
        f'<div class="{"bad" * (label == broken)}"><dt>{label}</dt><dd>{escape(value)}</dd></div>'
        for label, value in headlines(summary).items()
    )
    return _page(
        flight.scenario.title,
        f"<p>{len(flight.scenario.mission.drones)} drones · law: {escape(summary['law'])} · "
        f"{plain(summary['duration'])} s · region {plain(summary['region_area'])} m²</p>",
        f"<dl>{tiles}</dl>",
        "<h2>Replay</h2>",
        replay(flight),
        f"<script>{_asset('replay.js')}</script>",
        *_patrol(flight),
        *_sorties(flight),
        *_heights(flight),
        "<h2>States</h2><p>Cells are outlined in black and footprints in dashed red. Common "
        "regions are grey, and no-fly zones hatched.</p>",
        _image(plots.states(flight), "First state, trajectories and last state"),
        "<h2>Quality</h2>",
        _image(plots.quality(flight, ground), "Maps of coverage quality"),
        "<h2>Progress</h2>",
        _image(plots.progress([flight]), "Objective and covered share against time"),
        "<h2>Drones at the end</h2>",
        _drones(summary),
        "<h2>Gaps</h2>",
        _gaps(summary),
        "<h2>Limits</h2>",
        _limits(flight),
    )


def comparison_page(flights: Sequence[Flight]) -> str:
    labels = [word for word in COMPARED if any(word in headlines(f.summary) for f in flights)]
    rows = [
        (
            flight.scenario.title,
            plain(flight.summary["objective"]),
            plain(flight.summary["planned_objective"]),
            *(headlines(flight.summary).get(label, "") for label in labels),
        )
        for flight in flights
    ]
    parts = [
        _image(plots.progress(flights), "Objective and covered share against time"),
        _table(("Scenario", "Final H", "H on the footprints it plans with", *labels), rows),
    ]
    for flight in flights:
        parts.append(f"<h2>{escape(flight.scenario.title)}</h2>")
        parts.append(_image(plots.states(flight), "First state, trajectories and last state"))
    return _page("Comparison", *parts)


def _patrol(flight: Flight) -> list[str]:
    if not flight.ages:
        return []
    text = "<h2>Ages</h2><p>A place's age is the time since a drone last saw it.</p>"
    return [text, _image(age_figure(flight, flight.ages), "Ages against time, and as a map")]


def _sorties(flight: Flight) -> list[str]:
    if not flight.sorties:
        return []
    text = "<h2>Sorties</h2><p>A row is shaded while that drone flies. Its line is the charge.</p>"
    return [text, _image(timeline(flight, flight.sorties), "Who flew when, and with what charge")]


def _heights(flight: Flight) -> list[str]:
    if not (terrain := flight.scenario.mission.terrain):
        return []
    return ["<h2>Heights</h2>", _image(clearances(flight, terrain), "Heights above the ground")]


def _drones(summary: dict[str, Any]) -> str:
    columns = ("Drone", "Height, m", "Heading, ° from north", "Quality", "Cell area, m²")
    return _table(
        (*columns, "Ground resolution, cm/px", "Flown, m"),
        (
            (
                agent["name"],
                plain(agent["height_above_ground"], 3),
                f"{round(90 - math.degrees(agent['pose'][3])) % 360}",
                f"{agent['quality']:.2f}",
                plain(agent["cell_area"]),
                plain(agent["cm_per_pixel"], 3),
                plain(agent["distance_flown"], 3),
            )
            for agent in summary["agents"]
        ),
    )


def _gaps(summary: dict[str, Any]) -> str:
    if not summary["gaps"]:
        return "<p>The whole region is seen.</p>"
    rows = (
        (
            str(number),
            plain(gap["area"]),
            f"{gap['area'] / summary['region_area']:.2%}",
            ", ".join(map(plain, gap["point"])),
        )
        for number, gap in enumerate(summary["gaps"], start=1)
    )
    return (
        f"<p>Nobody sees {1 - summary['covered_fraction']:.1%} of the region at the end. "
        f"Gaps: {summary['gap_count']}, largest first.</p>"
    ) + _table(("Gap", "Area, m²", "Share of the region", "A point in it (east, north), m"), rows)


def _limits(flight: Flight) -> str:
    summary, limits = flight.summary, flight.scenario.mission.limits
    if not summary["limits_checked"]:
        return "<p>The scenario states no limits, and <code>law: paper</code> keeps none.</p>"
    rows = [
        (f"{name}, {unit}", plain(getattr(limits, name)), plain(summary[f"highest_{name}"], 3))
        for name, unit in UNITS.items()
    ]
    if summary["closest_approach"] is not None:
        rows.append(
            ("separation, m", plain(limits.separation), plain(summary["closest_approach"], 3))
        )
    table = _table(("Limit", "Allowed", "Worst"), rows)
    shown = summary["violations"][:MOST_VIOLATIONS_SHOWN]
    if not shown:
        return f"{table}<p>No limit was broken.</p>"
    broken = (
        (
            v["limit"],
            ", ".join(v["agents"]),
            *(plain(v[k]) for k in ("start", "end", "allowed", "worst")),
        )
        for v in shown
    )
    return (
        f"{table}<h2>Violations</h2><p>{len(shown)} of {summary['violation_count']} are shown.</p>"
        + _table(("Limit", "Drones", "From, s", "To, s", "Allowed", "Worst"), broken)
    )


def _table(columns: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def row(tag: str, cells: Sequence[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>"

    body = "".join(row("td", cells) for cells in rows)
    return f'<div class="table"><table>{row("th", columns)}{body}</table></div>'


def _image(figure: Figure, description: str) -> str:
    buffer = io.BytesIO()
    with warnings.catch_warnings():  # a title in another script is still right in the tables
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure.savefig(buffer, format="png", dpi=130, metadata={"Software": None})
    data = base64.b64encode(buffer.getvalue()).decode()
    return f'<img alt="{description}" src="data:image/png;base64,{data}">'


def _asset(name: str) -> str:
    return files("uav_coverage.report").joinpath(name).read_text(encoding="utf-8")


def _page(title: str, *parts: str) -> str:
    body = "\n".join(parts)
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<link rel="icon" href="data:,"><title>{escape(title)}</title>'
        f"<style>{_asset('report.css')}</style></head>\n"
        f"<body><h1>{escape(title)}</h1>\n{body}\n</body></html>\n"
    )
