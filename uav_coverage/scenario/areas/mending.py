"""Mend the slips that hands and receivers make in an outline. Anything larger is refused."""

import math

import numpy as np
import shapely
from shapely.geometry import Polygon

from uav_coverage.geometry.overlay import difference, union
from uav_coverage.geometry.polygons import Area, polygons
from uav_coverage.geometry.types import Floats
from uav_coverage.scenario.shapes import is_flat

# The most that is trimmed: metres from a polygon, from a path, which may have been walked with a
# receiver, and as a share of the outline's width.
POLYGON_SLIP, PATH_SLIP, SLIP_SHARE = 2.0, 5.0, 0.05
MOST_NEAR_MISSES = 50_000  # pairs of edges; finding every crossing of a scribble takes too long


def mended(rings: list[Floats], slip: float, forbidden: bool) -> tuple[Area, str] | None:
    """Return the area that was meant, and what was done. Nothing is cut off a `forbidden` one."""
    if any(map(is_flat, rings)):
        return None
    outline: Area = Polygon(rings[0])
    slip, done = min(slip, SLIP_SHARE * math.sqrt(outline.convex_hull.area)), []
    if not outline.is_valid:
        if _is_a_scribble(rings[0]):
            return None
        faces = union(shapely.polygonize([shapely.node(Polygon(rings[0]).exterior)]).geoms)
        if faces.is_empty:
            return None
        main = Polygon(max(polygons(faces), key=lambda face: face.area).exterior)
        if (trimmed := _farthest(rings[0], main)) > slip:
            return None
        outline = faces if forbidden else main
        fate = "kept in the zone" if forbidden else "trimmed"
        done.append(f"its outline overshoots itself by {trimmed:.2g} m, which was {fate}")
    if holes := [Polygon(ring) for ring in rings[1:]]:
        if not all(hole.is_valid and hole.intersects(outline) for hole in holes):
            return None
        gaps = union(holes)
        overlap = sum(hole.area for hole in holes) - gaps.area
        if overlap > SLIP_SHARE * min(h.area for h in holes) or not outline.buffer(slip).covers(
            gaps
        ):
            return None
        outline = difference(outline, gaps)
        done.append("its holes, which touch an edge, were cut out of it")
    return (outline, "; ".join(done)) if done and not outline.is_empty else None


def _edges(ring: Floats) -> shapely.STRtree:
    ends = np.stack([ring, np.roll(ring, 1, axis=0)], axis=1)
    return shapely.STRtree(np.asarray(shapely.linestrings(ends)))


def _farthest(vertices: Floats, outline: Polygon) -> float:
    edges = _edges(shapely.get_coordinates(outline))
    return float(edges.query_nearest(shapely.points(vertices), return_distance=True)[1].max())


def _is_a_scribble(ring: Floats) -> bool:
    edges, pairs = _edges(ring), 0
    for start in range(0, len(ring), 16):
        pairs += edges.query(edges.geometries[start : start + 16]).shape[1]
        if pairs > 3 * len(ring) + MOST_NEAR_MISSES:
            return True
    return False
