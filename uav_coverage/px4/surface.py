"""The terrain as a triangle mesh, for Gazebo to draw and to collide with."""

import math

import numpy as np

from uav_coverage.fleet.mission import Mission
from uav_coverage.objective.terrain import Terrain

PAD_SIZE = 2.0  # m
MOST_CELLS = 128  # along a side
MARGIN = 0.1  # beyond the fence, as a share of its size
_TRIANGLE = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("unused", "<u2")])


def surface_stl(mission: Mission, terrain: Terrain) -> bytes:
    """Return binary STL in `map`. Round each pad it is dug away, so that the pad can be level."""
    west, south, east, north = mission.fence.bounds
    size = max(east - west, north - south)
    margin, cell = MARGIN * size, max(terrain.resolution / 2, (1 + 2 * MARGIN) * size / MOST_CELLS)
    x, y = (
        np.arange(low - margin, high + margin + cell, cell)
        for low, high in ((west, east), (south, north))
    )
    points = x + 1j * y[:, None]
    heights = terrain.height(points)
    for drone in mission.drones:
        near = np.abs(points - drone.pose.xy) < math.sqrt(2) * (cell + PAD_SIZE / 2)
        heights[near] = np.minimum(heights[near], terrain.height_at(drone.pose.xy) - 0.05)
    grid = np.stack([points.real, points.imag, heights], axis=-1)
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]  # anticlockwise
    corners = np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, 3)
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    triangles = np.zeros(len(corners), _TRIANGLE)
    triangles["corners"] = corners
    triangles["normal"] = normals / np.linalg.norm(normals, axis=1, keepdims=True)
    return bytes(80) + len(triangles).to_bytes(4, "little") + triangles.tobytes()
