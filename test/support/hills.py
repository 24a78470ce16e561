"""Heights and H over an .asc raster, by code that shares nothing with the package."""

import numpy as np
import shapely

from support.overlay import base_footprint


def surface(path):
    """Return the bilinear height above sea level, as a function of x and y."""
    with open(path) as file:
        head = {key: float(value) for key, value in (next(file).split() for _ in range(5))}
        grid = np.loadtxt(file)[::-1]

    def height(x, y):
        u = np.clip((x - head["xllcenter"]) / head["cellsize"], 0, grid.shape[1] - 1.001)
        v = np.clip((y - head["yllcenter"]) / head["cellsize"], 0, grid.shape[0] - 1.001)
        i, j = np.floor(v).astype(int), np.floor(u).astype(int)
        corners = [(a, b) for a in (0, 1) for b in (0, 1)]
        return sum(
            grid[i + a, j + b] * (1 - abs(v - i - a)) * (1 - abs(u - j - b)) for a, b in corners
        )

    return height


def above_ground(keys, poses):
    """`poses` are in `map`, whose plane is at the first pad."""
    height = surface(keys["terrain"]["file"])
    plane = height(*keys["agents"][0]["pose"][:2])
    return poses[..., 2] + plane - height(poses[..., 0], poses[..., 1])


def cast(keys, poses, cell=1.5):
    """Return H and the covered share on even ground, by a ray from each drone to each cell."""
    height, region = surface(keys["terrain"]["file"]), shapely.Polygon(keys["region"]["polygon"])
    low, high = keys["altitude"]["min"], keys["altitude"]["max"]
    west, south, east, north = region.bounds
    x, y = np.meshgrid(
        np.arange(west + cell / 2, east, cell), np.arange(south + cell / 2, north, cell)
    )
    inside = shapely.contains_xy(region, x, y)
    x, y, shape = x[inside], y[inside], base_footprint(keys["camera"], low)
    ground, best = height(x, y), np.full(len(x), -1.0)
    for east, north, z, yaw in poses:
        eye = z + height(*keys["agents"][0]["pose"][:2])
        drop = np.maximum(eye - ground, 1e-9)
        forward = ((x - east) * np.cos(yaw) + (y - north) * np.sin(yaw)) * low / drop
        left = ((y - north) * np.cos(yaw) - (x - east) * np.sin(yaw)) * low / drop
        seen = np.flatnonzero(shapely.contains_xy(shape, forward, left))
        for t in np.linspace(0.01, 0.99, 60):
            under = height(east + t * (x[seen] - east), north + t * (y[seen] - north))
            seen = seen[eye - t * drop[seen] >= under]
        quality = (1 - np.clip((drop[seen] - low) / (high - low), 0, 1) ** 2) ** 2
        best[seen] = np.maximum(best[seen], quality)
    return best.clip(0).sum() * cell**2, (best >= 0).mean()
