"""Cut the boundaries of all cells into pieces that each have one owner on either side."""

import math
from dataclasses import dataclass

import numpy as np

from uav_coverage.geometry.circle_pairs import touching_pairs
from uav_coverage.geometry.types import Floats, Ints, Mask, Points, cross
from uav_coverage.objective.curve_overlap import (
    TINY,
    Intervals,
    ellipse_line_crossings,
    ellipse_points,
    ellipses_inside,
    segments_inside,
)
from uav_coverage.objective.ground import Ground
from uav_coverage.objective.sensors import Shapes

#: In place of a shape's index: nobody sees that side. It is also the index of a spare last slot.
NOBODY = -1


@dataclass(slots=True)
class Pieces:
    """Directed pieces of boundary. The cell of shape `inner` is on the left of each.

    A piece lies either on the footprint of `inner`, with the next best shape as `outer`, or on a
    fixed edge of the ground. Its curve is start + t step, or the ellipse of `inner`.
    """

    inner: Ints
    outer: Ints
    moving: Mask  # whether it lies on a footprint
    edge: Ints  # if not, which edge of the ground it lies on
    start: Points
    step: Points
    curved: Mask
    low: Floats
    high: Floats

    def at(self, shapes: Shapes, piece: Ints | slice, t: Floats) -> Points:
        """Return the points of the given pieces' curves at `t`."""
        points: Points = self.start[piece] + self.step[piece] * t
        if shapes.any_curved:
            own = self.inner[piece]
            arc = ellipse_points(shapes.centre[own], shapes.u[own], shapes.v[own], t)
            points = np.where(self.curved[piece], arc, points)
        return points

    def tangent(self, shapes: Shapes, piece: Ints, t: Floats) -> Points:
        """Return the derivative of `at` in t."""
        if not shapes.any_curved:
            return self.step[piece]
        turned = self.at(shapes, piece, t + 0.25) - shapes.centre[self.inner[piece]]
        return np.where(self.curved[piece], math.tau * turned, self.step[piece])


def cut_boundaries(ground: Ground, shapes: Shapes) -> Pieces:
    """Return every piece of footprint that no better shape hides, and every seen fixed edge.

    Curves are numbered: side k of shape s is k * len(shapes) + s, an ellipse is its side 0, and
    the ground's edges follow, once for each scene that comes near them.
    """
    count, sides = len(shapes.q), shapes.corners.size
    first_sides = np.arange(0, sides, count)[:, None]
    start, step = shapes.corners.ravel(), shapes.edges.ravel()
    own, cover = touching_pairs(shapes.centre, shapes.radius, shapes.scene)
    curves = np.arange(sides)
    owners = curves % count
    arcs: list[Intervals] = []
    if shapes.any_curved:
        curved = shapes.curved[own]
        arcs = ellipses_inside(shapes, own[curved], cover[curved])
        own, cover = own[~curved], cover[~curved]
        curves = curves[(curves < count) | ~shapes.curved[owners]]
    curve = (first_sides + own).ravel()
    cover = cover[None].repeat(len(first_sides), axis=0).ravel()

    fixed, moving = ground.edges, len(curve)
    seer, edge = fixed.near(shapes.centre, shapes.radius)
    if len(edge):
        keys = shapes.scene[seer] * len(fixed.start) + edge
        edge = np.array(sorted(set(keys.tolist())))
        curve = np.concatenate([curve, sides + edge.searchsorted(keys)])
        cover = np.concatenate([cover, seer])
        edge %= len(fixed.start)
        start = np.concatenate([start, fixed.start[edge]])
        step = np.concatenate([step, fixed.step[edge]])
        curves = np.concatenate([curves, np.arange(sides, len(start))])
        owners = np.concatenate([owners, NOBODY + 0 * edge])

    low, high = segments_inside(start[curve], step[curve], shapes, cover)
    hidden = low < high
    zeros = np.zeros(len(curves))
    cuts: list[tuple[Ints, Floats]] = [(curves, zeros), (curves, zeros + 1.0)]
    if len(edge):
        crossing = (hidden & (high - low < 1.0))[moving:]
        line = curve[moving:][crossing]
        cuts += _crossings(shapes, first_sides, seer[crossing], start[line], step[line])
    sides_hidden = curve[hidden], cover[hidden], low[hidden], high[hidden]
    curve, low, high, best = _best_cover([sides_hidden, *arcs], cuts)

    # A side of a footprint counts where its owner is best, and a fixed edge where anyone sees it.
    owner = owners[curve]
    moving = owner != NOBODY
    keep = ((high > low) & ((owner > best) == moving) & (owner != best)).nonzero()[0]
    curve, owner, best, moving = curve[keep], owner[keep], best[keep], moving[keep]
    return Pieces(
        inner=np.maximum(owner, best),
        outer=np.minimum(owner, best),
        moving=moving,
        edge=edge.take(curve - sides, mode="clip") if len(edge) else 0 * curve,
        start=start[curve],
        step=step[curve],
        curved=shapes.curved[owner] & moving,
        low=low[keep],
        high=high[keep],
    )


def _crossings(
    shapes: Shapes, first_sides: Ints, own: Ints, start: Points, step: Points
) -> list[tuple[Ints, Floats]]:
    """Return (curve, t) where the boundary of each shape `own` meets the line of a fixed edge."""
    side = first_sides + own
    t = cross(step, start - shapes.corners.take(side)) / (
        cross(step, shapes.edges.take(side)) + TINY
    )
    within = (t > 0.0) & (t < 1.0)
    cuts = [(side[within], t[within])]
    if shapes.any_curved:
        curved = shapes.curved[own]
        t = ellipse_line_crossings(shapes, own[curved], start[curved], step[curved])
        cuts.append((np.tile(own[curved], 2), t.ravel()))
    return cuts


def _best_cover(
    covered: list[Intervals], cuts: list[tuple[Ints, Floats]]
) -> tuple[Ints, Floats, Floats, Ints]:
    """Split curves at `cuts` and at the ends of the intervals that other shapes cover.

    Return each part's curve, its ends and the best shape that covers it. Parts whose ends are
    not in increasing order lie between two curves, and mean nothing.
    """
    curves, covers, lows, highs = zip(*covered, strict=True)
    cut_curves, cut_places = zip(*cuts, strict=True)
    cover = np.concatenate(covers)
    count = len(cover)
    curve = np.concatenate(curves + curves + cut_curves)
    t = np.concatenate(lows + highs + cut_places)
    order = (2.0 * curve + t).argsort()
    place = np.empty_like(order)
    place[order] = np.arange(len(order))
    first = place[:count]
    spans = np.maximum(place[count : 2 * count] - first, 0)
    parts = (first + spans - spans.cumsum()).repeat(spans)
    best = np.zeros(len(order) - 1, dtype=int) + NOBODY
    np.maximum.at(best, parts + np.arange(len(parts)), cover.repeat(spans))
    t = t[order]
    return curve[order[:-1]], t[:-1], t[1:], best
