"""Line integrals of each term of phi along the pieces of boundary.

Every term gives `Samples`. The mass of a cell is a line integral too, by Green's theorem: the flux
through its boundary of any field whose divergence is phi.
"""

import math
from typing import NamedTuple

import numpy as np

from uav_coverage.geometry.types import Floats, Ints, Points, cross, expand
from uav_coverage.objective.cell_borders import NOBODY, Pieces
from uav_coverage.objective.density import Gaussian, Grid
from uav_coverage.objective.sensors import Shapes
from uav_coverage.objective.table import Table

# Five Gauss-Legendre nodes integrate a Gaussian over this many sigmas to about 1e-6.
SIGMAS_PER_PANEL = 2.5
MOST_PANELS = 2048
_NODES, _FEW_NODES = map(np.polynomial.legendre.leggauss, (5, 3))
# Beyond this many sigmas a Gaussian is below 1e-13 of its peak.
SIGMAS_OF_REACH = 8.0
# Over a grid an ellipse is followed by chords, which lose 3e-5 of its area.
CHORDS_PER_TURN = 512


class Samples(NamedTuple):
    """A quadrature: along a piece, the integral of g phi dp is the sum of g(point) * step."""

    piece: Ints | slice
    point: Points
    step: Points  # phi dp
    bulge: Floats | float  # what an arc adds to phi (r x dp) beyond its chord
    inner_mass: Floats  # added to the cell on the left
    outer_mass: Floats  # taken from the cell on the right


def constant(shapes: Shapes, pieces: Pieces) -> Samples:
    """Integrate phi = 1, exactly, with one sample at the middle of each piece's chord."""
    every, span = slice(None), pieces.high - pieces.low
    middle: Points
    chord: Points
    bulge: Floats | float = 0.0
    if shapes.any_curved:
        first, last = pieces.at(shapes, every, pieces.low), pieces.at(shapes, every, pieces.high)
        middle, chord, angle = (first + last) / 2, last - first, math.tau * span * pieces.curved
        bulge = cross(shapes.u, shapes.v)[pieces.inner] * (angle - np.sin(angle))
    else:
        middle, chord = pieces.start + pieces.step * (pieces.low + span / 2), pieces.step * span
    # The field is x - x_i, eastwards, about each cell's own agent, which keeps the terms small.
    x, rise, east = shapes.q.real, chord.imag, middle.real
    inner, outer = (east - x[pieces.inner]) * rise, (east - x[pieces.outer]) * rise
    if shapes.any_curved:
        inner, outer = inner + bulge / 2, outer + bulge / 2
    return Samples(every, middle, chord, bulge, inner, outer)


def gaussians(shapes: Shapes, pieces: Pieces, chosen: Ints, peaks: tuple[Gaussian, ...]) -> Samples:
    """Integrate the Gaussians along the `chosen` pieces. Those of like width share their nodes."""
    peaks = tuple(sorted(peaks, key=lambda peak: peak.sigma))
    centres = np.array([peak.center for peak in peaks])
    sigmas, weights = np.array([(peak.sigma, peak.weight) for peak in peaks]).T
    away = np.full((len(shapes.q) + 1, len(peaks)), np.inf)  # in sigmas; the last row is NOBODY
    away[:NOBODY] = (np.abs(shapes.centre[:, None] - centres) - shapes.radius[:, None]) / sigmas
    inner_away, outer_away = away[pieces.inner[chosen]], away[pieces.outer[chosen]]
    row, peak = (np.minimum(inner_away, outer_away) < SIGMAS_OF_REACH).nonzero()

    # A run is a piece with the near peaks of one octave, the narrowest first.
    octave = np.log2(sigmas / sigmas[0]).astype(int)
    bounds = np.diff(row * (octave[-1] + 1) + octave[peak], prepend=-1, append=-1).nonzero()[0]
    first = bounds[:-1]
    counts = _panels(shapes, pieces, chosen[row[first]], sigmas[peak[first]])
    run, piece, point, step = _nodes(shapes, pieces, chosen[row[first]], counts, _NODES)
    panel, place = expand(np.diff(bounds)[run])
    pair = first[run[panel]] + place
    row, peak = row[pair], peak[pair]

    # The field is radial, of size sigma² (1 - exp) / r. For a cell away from the centre the 1
    # adds nothing but rounding, which would swamp the little mass there, so it is left out.
    offset = point.take(panel, axis=1) - centres[peak]
    squared = (offset.real**2 + offset.imag**2) / sigmas[peak] ** 2 + 1e-200
    fall, weight = np.expm1(-0.5 * squared), weights[peak]
    turn = cross(offset, step.take(panel, axis=1)) * (-weight / squared)

    def summed(terms: Floats) -> Floats:
        return np.add.reduceat(terms, (place == 0).nonzero()[0], axis=1).ravel()

    inner = summed(turn * (fall + (inner_away[row, peak] > 1.0)))
    outer = summed(turn * (fall + (outer_away[row, peak] > 1.0)))
    phi = summed(weight * (fall + 1.0))
    return Samples(piece, point.ravel(), step.ravel() * phi, 0.0, inner, outer)


def table(shapes: Shapes, pieces: Pieces, chosen: Ints, phi: Table) -> Samples:
    """Integrate a table of Gaussians along the `chosen` pieces, with three nodes to a panel."""
    counts = _panels(shapes, pieces, chosen, phi.sigma)
    piece, point, step = _nodes(shapes, pieces, chosen, counts, _FEW_NODES)[1:]
    point, step = point.ravel(), step.ravel()
    value, westward = phi.sample(point)
    mass = westward * step.imag
    return Samples(piece, point, step * value, 0.0, mass, mass)


def _panels(shapes: Shapes, pieces: Pieces, piece: Ints, sigmas: Floats | float) -> Ints:
    span, curved = (pieces.high - pieces.low)[piece], pieces.curved[piece]
    whole = np.where(curved, math.tau * shapes.radius[pieces.inner[piece]], abs(pieces.step[piece]))
    panels = span * np.maximum(whole / (SIGMAS_PER_PANEL * sigmas), 6.0 * curved)
    counts: Ints = np.ceil(panels).clip(1, MOST_PANELS).astype(int)
    return counts


def _nodes(
    shapes: Shapes, pieces: Pieces, piece: Ints, counts: Ints, rule: tuple[Floats, Floats]
) -> tuple[Ints, Ints, Points, Points]:
    """Return each panel's place in `piece`, and each node's piece, point and weighted step.

    The last two have a column for each panel, and the pieces are in their order once flattened.
    """
    nodes, weights = rule
    which, panel = expand(counts)
    width, piece = ((pieces.high - pieces.low)[piece] / counts)[which], piece[which]
    t = pieces.low[piece] + width * (panel + (nodes[:, None] + 1) / 2)
    step = pieces.tangent(shapes, piece, t) * (width * (weights[:, None] / 2))
    return which, np.concatenate([piece] * len(nodes)), pieces.at(shapes, piece, t), step


def grid(shapes: Shapes, pieces: Pieces, chosen: Ints, cells: Grid) -> Samples:
    """Integrate a grid along the `chosen` pieces, by cutting them at its lines."""
    span = (pieces.high - pieces.low)[chosen]
    counts = np.where(pieces.curved[chosen], np.ceil(span * CHORDS_PER_TURN), 1).astype(int)
    row, index = expand(counts)
    piece, width = chosen[row], (span / counts)[row]
    start = pieces.at(shapes, piece, pieces.low[piece] + index * width)
    step = pieces.at(shapes, piece, pieces.low[piece] + (index + 1) * width) - start

    every = np.arange(len(piece))
    chords, cuts = [every, every], [np.zeros(len(piece)), np.ones(len(piece))]
    for part, lines in ((np.real, cells.values.shape[1]), (np.imag, cells.values.shape[0])):
        a, d = part(start - cells.corner) / part(cells.cell), part(step) / part(cells.cell)
        first = (np.floor(np.minimum(a, a + d)) + 1).clip(0, lines + 1)
        last = np.ceil(np.maximum(a, a + d)).clip(0, lines + 1)
        chord, offset = expand(np.maximum(last - first, 0).astype(int))
        chords.append(chord)
        cuts.append((first[chord] + offset - a[chord]) / d[chord])
    chord, t = np.concatenate(chords), np.concatenate(cuts)
    order = (2.0 * chord + t).argsort()
    chord, t = chord[order[:-1]], t[order]
    point = start[chord] + step[chord] * (t[:-1] + t[1:]) / 2
    step = step[chord] * np.maximum(np.diff(t), 0.0)
    value, westward = cells.sample(point)
    mass = westward * step.imag
    return Samples(piece[chord], point, step * value, 0.0, mass, mass)
