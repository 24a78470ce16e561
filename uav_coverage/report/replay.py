"""The report's replay: the map, and the frames that replay.js steps it through."""

import json

import numpy as np

from uav_coverage.geometry.types import Floats, Ints
from uav_coverage.report.flight import Flight
from uav_coverage.report.map import assets, rasters
from uav_coverage.report.map.sheet import Sheet
from uav_coverage.report.plots import extent

# A frame of a patrol has a picture of the ages, and one over terrain has every footprint's rim.
MOST_PATROL_FRAMES, MOST_RIMS = 300, 2400


def replay(flight: Flight) -> str:
    sheet = Sheet(flight.scenario)
    west, south, east, north = extent(flight)
    low, high = sheet.places(np.array([complex(west, south), complex(east, north)]))
    kept = _kept_frames(flight)
    times = flight.pose_time[kept]
    objective = np.interp(times, flight.time, flight.objective)
    covered = np.interp(times, flight.time, flight.covered_fraction)
    data = {
        "site": sheet.site() | {"bounds": low + high},
        "frames": [_frame(sheet, poses) for poses in flight.poses[kept]],
        "ages": _ages(flight, times),
        "captions": [
            f"{time:.1f} s · H {value:.5g} · {share:.1%} covered"
            for time, value, share in zip(times, objective, covered, strict=True)
        ],
    }
    text = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")
    last = len(kept) - 1
    return (
        f'<style>{assets.style()}</style><div id="map"></div>'
        '<div class="controls"><button id="play" type="button">Play</button>'
        f'<input id="time" type="range" min="0" max="{last}" value="{last}" aria-label="Time">'
        '<output id="caption" for="time"></output></div>'
        f'<script id="frames" type="application/json">{text}</script>'
        f"<script>{assets.script()}</script>"
    )


def _kept_frames(flight: Flight) -> Ints:
    count = len(flight.poses)
    kept = min(count, MOST_PATROL_FRAMES) if flight.ages else count
    if flight.scenario.mission.terrain:
        kept = min(kept, max(MOST_RIMS // flight.poses.shape[1], 2))
    return np.linspace(0, count - 1, kept).round().astype(int)


def _ages(flight: Flight, times: Floats) -> list[rasters.Json]:
    if not flight.ages:
        return []
    film, oldest = flight.ages.film, float(flight.ages.oldest.max())
    corner = film.corner - flight.scenario.mission.ground.origin
    return [rasters.ages(film.ages_at(time), oldest, corner, film.cell) for time in times.tolist()]


def _frame(sheet: Sheet, poses: Floats) -> list[list[float] | None]:
    present = np.flatnonzero(np.isfinite(poses[:, 2]))
    rows = dict(zip(present.tolist(), sheet.drones(present, poses[present]), strict=True))
    return [rows.get(index) for index in range(len(poses))]
