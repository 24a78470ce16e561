"""The fleets that are timed, and the baseline that a user would write."""

import math
from typing import Any

import numpy as np
import shapely
from shapely.geometry.polygon import orient

CAMERAS = {
    "rectangles": {"pinhole": {"hfov_deg": 70, "vfov_deg": 50}},
    "ellipses": {"ellipse": {"a": 11, "b": 15}},
}
SPACING = 68.0  # m between agents about 60 m up, which gives each about four neighbours
CURVE_POINTS = 64  # of the baseline's ellipses: Shapely's own default for a circle


def fleet(count: int, law: str, camera: str = "rectangles", peaks: int = 0) -> dict[str, Any]:
    """Return a jittered square lattice of agents over a region that just holds them."""
    random, side = np.random.default_rng(count), math.ceil(math.sqrt(count))
    places = (
        np.c_[np.divmod(np.arange(count), side)] + random.uniform(0.3, 0.7, (count, 2))
    ) * SPACING
    poses = np.c_[places, random.uniform(50, 70, count), random.uniform(-3, 3, count)]
    size = np.array([math.ceil(count / side), side]) * SPACING
    gaussians = [
        {"center": (random.random(2) * size).tolist(), "sigma": 60, "weight": 4}
        for _ in range(peaks)
    ]
    return {
        "region": {"polygon": list(shapely.box(0, 0, *size).exterior.coords)},
        "altitude": {"min": 20, "max": 120},
        "camera": CAMERAS[camera],
        "density": {"gaussians": gaussians},
        "agents": [{"name": f"uav{k}", "pose": pose} for k, pose in enumerate(poses.tolist())],
        "control": {"law": law, "gains": {"xy": 0.01, "z": 0.01, "yaw": 1e-5}},
        "simulation": {"lag": 0.65 if law == "field" else 0},
    }


class Baseline:
    """For each agent, a Shapely overlay with its neighbours, which an STRtree finds."""

    def __init__(self, keys: dict[str, Any], base: np.ndarray) -> None:
        """`base` is the footprint's outline from a height of 1 m, as complex numbers."""
        self._region, self._base = shapely.Polygon(keys["region"]["polygon"]), base
        self._peaks = [
            (complex(*g["center"]), g["sigma"], g["weight"]) for g in keys["density"]["gaussians"]
        ]

    def gradients(self, poses: np.ndarray, only: int | None = None) -> np.ndarray:
        corners = (poses[:, 0] + 1j * poses[:, 1])[:, None] + np.outer(
            poses[:, 2] * np.exp(1j * poses[:, 3]), self._base
        )
        shapes = shapely.polygons(np.stack([corners.real, corners.imag], axis=-1))
        tree, s = shapely.STRtree(shapes), (poses[:, 2] - 20) / 100
        quality, slope = (1 - s**2) ** 2, -4 * s * (1 - s**2) / 100
        agents = range(len(poses)) if only is None else [only]
        return np.array(
            [self._gradient(i, poses[i], shapes, tree, quality, slope[i]) for i in agents]
        )

    def _gradient(self, i, pose, shapes, tree, quality, slope) -> list[float]:
        others = [j for j in tree.query(shapes[i], predicate="intersects") if j != i]
        edge, cell = shapes[i].exterior & self._region, shapes[i] & self._region
        weighted = []
        for j in sorted(others, key=lambda j: -quality[j]):
            if quality[j] > quality[i]:
                cell -= shapes[j]
            else:
                weighted.append((edge & shapes[j], quality[i] - quality[j]))
            edge -= shapes[j]
        centre, inner = complex(*pose[:2]), complex(*pose[:2]) + self._base.mean() * pose[2]
        force = moment = 0j
        for lines, weight in (*weighted, (edge, quality[i])):
            for line in shapely.get_parts(lines):
                if line.length:
                    points, steps = self._sample(line)
                    normals = -1j * steps * weight * self._density(points)
                    normals *= np.sign((-1j * steps * np.conj(points - inner)).real)
                    force += normals.sum()
                    moment += (np.conj(points - centre) * normals).sum()
        return [
            force.real,
            force.imag,
            moment.real / pose[2] + slope * self._mass(cell),
            moment.imag,
        ]

    def _sample(self, line) -> tuple[np.ndarray, np.ndarray]:
        xy = shapely.get_coordinates(shapely.segmentize(line, 4.0) if self._peaks else line)
        points = xy[:, 0] + 1j * xy[:, 1]
        return (points[1:] + points[:-1]) / 2, np.diff(points)

    def _density(self, points):
        return 1 + sum(w * np.exp(-0.5 * np.abs((points - c) / s) ** 2) for c, s, w in self._peaks)

    def _mass(self, cell) -> float:
        mass = cell.area
        for part in shapely.get_parts(cell) if self._peaks and mass else ():
            part = orient(part)
            for ring in (part.exterior, *part.interiors):
                points, steps = self._sample(ring)
                for c, s, w in self._peaks:
                    fall = 1 - np.exp(-0.5 * np.abs((points - c) / s) ** 2)
                    mass += w * s**2 * (fall * (steps / (points - c)).imag).sum()
        return mass
