"""`law: lloyd`: fly to the centroid of the drone's Voronoi cell, at the best altitude.

It is the usual baseline. It uses the public interface alone, so it is also the worked example.
"""

import math

import numpy as np
import shapely

from uav_coverage.laws.custom.view import View  # public as uav_coverage.View

SAMPLES = 8000  # points of the region; the centroid is right to a fraction of their spacing
MOST_TRIED = 2_000_000  # for a region that fills next to none of its bounding box
REPLAN_PERIOD = 0.5  # s
LAGS_TO_SETTLE = 3.0  # a time constant this many times the vehicle's own does not overshoot


class Lloyd:
    def __init__(self) -> None:
        self._points = np.empty(0, dtype=complex)
        self._centroid, self._planned = 0j, -math.inf

    def command(self, view: View) -> tuple[float, float, float, float]:
        x, y, z, yaw = view.pose
        if view.time - self._planned >= REPLAN_PERIOD:
            self._centroid, self._planned = self._find_centroid(view), view.time
            view.announce((self._centroid.real, self._centroid.imag, view.best_altitude, yaw))
        gain = 1 / (LAGS_TO_SETTLE * view.limits.response_time + REPLAN_PERIOD)
        way = self._centroid - complex(x, y)
        return gain * way.real, gain * way.imag, gain * (view.best_altitude - z), 0.0

    def _find_centroid(self, view: View) -> complex:
        if not len(self._points):
            self._points = _lattice(view)
        here, cell = complex(*view.pose[:2]), self._points
        for neighbour in view.neighbours:
            cell = cell[np.abs(cell - here) <= np.abs(cell - complex(*neighbour.pose[:2]))]
        weights = np.asarray(view.density(cell.real, cell.imag))
        if weights.sum() > 0:
            return complex(np.average(cell, weights=weights))
        # With nothing in its cell, as behind a row of pads, it makes for the nearest ground.
        nearest = self._points[np.abs(self._points - here).argmin()]
        return complex(cell.mean() if len(cell) else nearest)


def _lattice(view: View) -> np.ndarray:
    west, south, east, north = view.region.bounds
    box = (east - west) * (north - south)
    step = math.sqrt(max(view.region.area / SAMPLES, box / MOST_TRIED))
    x, y = np.meshgrid(np.arange(west, east, step), np.arange(south, north, step))
    points = (x + 1j * y).ravel() + step * (0.5 + 0.5j)
    inside = points[shapely.contains_xy(view.region, points.real, points.imag)]
    return np.append(inside, complex(*view.region.representative_point().coords[0]))
