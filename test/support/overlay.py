"""H from its definition, by polygon overlay. It reads scenario keys, and shares no code with the
package, so that it can judge the package's answers."""

import math

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.polygon import orient

CURVE_POINTS = 2048
erf = np.vectorize(math.erf)


def base_footprint(camera, z_min):
    if "polygon" in camera:
        return shapely.Polygon(camera["polygon"])
    if "pinhole" in camera:
        lens = camera["pinhole"]
        tilt = math.radians(lens.get("tilt_deg", 0))
        across, along = (math.tan(math.radians(lens[k] / 2)) for k in ("hfov_deg", "vfov_deg"))
        axis = np.array([math.sin(tilt), 0, -math.cos(tilt)])
        up = np.array([math.cos(tilt), 0, math.sin(tilt)])
        rays = [axis + a * along * up + [0, b * across, 0] for a in (-1, 1) for b in (-1, 1)]
        return shapely.MultiPoint([ray[:2] * z_min / -ray[2] for ray in rays]).convex_hull
    shape = camera.get("ellipse") or dict.fromkeys("ab", camera["disk"]["radius"])
    t = np.arange(CURVE_POINTS) * math.tau / CURVE_POINTS
    points = np.c_[shape["a"] * np.cos(t), shape["b"] * np.sin(t)]
    return shapely.Polygon(points + shape.get("offset", [0, 0]))


def gaussian_mass(area, peak):
    """Integrate the Gaussian along x in closed form, and then round the boundary."""
    sigma, total = peak["sigma"], 0.0
    nodes, weights = np.polynomial.legendre.leggauss(4)
    for part in shapely.get_parts(area):
        if part.area == 0:
            continue
        part = orient(shapely.segmentize(part, sigma / 2))
        for ring in (part.exterior, *part.interiors):
            xy = (np.array(ring.coords) - peak["center"]) / (sigma * math.sqrt(2))
            step = np.diff(xy, axis=0)
            x, y = (xy[:-1, k, None] + step[:, k, None] * (nodes + 1) / 2 for k in (0, 1))
            total += (erf(x) * np.exp(-y * y) @ weights / 2 * step[:, 1]).sum()
    return peak["weight"] * sigma**2 * math.sqrt(math.pi) * total


def mass(area, density):
    total = density.get("base", 1) * area.area
    total += sum(gaussian_mass(area, peak) for peak in density.get("gaussians", ()))
    for zone in density.get("polygons", ()):
        total += zone["weight"] * (area & shapely.Polygon(zone["polygon"])).area
    if grid := density.get("grid"):
        values, size, (west, south) = np.array(grid["values"]), grid["cell"], grid["corner"]
        row, column = np.indices(values.shape)
        x, y = west + column * size, south + (len(values) - 1 - row) * size
        total += (
            values * shapely.area(shapely.intersection(area, shapely.box(x, y, x + size, y + size)))
        ).sum()
    return total


def objective(keys, poses):
    seen = []
    for agent, (x, y, z, yaw) in zip(keys["agents"], poses, strict=True):
        band = agent.get("altitude") or keys["altitude"]
        shape = base_footprint(agent.get("camera") or keys["camera"], band["min"])
        c, s = z / band["min"] * math.cos(yaw), z / band["min"] * math.sin(yaw)
        share = min(max((z - band["min"]) / (band["max"] - band["min"]), 0), 1)
        quality = band["f"](z) if "f" in band else (1 - share**2) ** 2
        seen.append((quality, affinity.affine_transform(shape, [c, -s, s, c, x, y])))
    unseen, total = shapely.Polygon(keys["region"]["polygon"], keys["region"].get("holes")), 0.0
    for quality, footprint in sorted(seen, key=lambda item: -item[0]):
        total += quality * mass(unseen & footprint, keys.get("density", {}))
        unseen -= footprint
    return total


def gradient(keys, step):
    poses = np.array([agent["pose"] for agent in keys["agents"]], dtype=float)
    found = np.zeros_like(poses)
    for index in np.ndindex(poses.shape):
        nudge = np.zeros_like(poses)
        nudge[index] = step / 20 if index[1] == 3 else step
        rise = objective(keys, poses + nudge) - objective(keys, poses - nudge)
        found[index] = rise / (2 * nudge[index])
    return found
