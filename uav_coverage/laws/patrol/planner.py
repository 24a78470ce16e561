"""The next few broom widths of a track, by a beam search for the ground most worth seeing."""

import math
from typing import NamedTuple

import numpy as np

from uav_coverage.geometry.types import Floats, Ints, Mask, Points

STEP = 0.6  # of the broom's width
DEPTH, BEAM = 7, 16
DISCOUNT = 0.88  # for each step
TURNS = np.radians([0, 6, -6, 14, -14, 26, -26, 45, -45, 70, -70, 100, -100, 140, -140, 180])
JITTER = math.radians(5)
TURN_COST = 0.12  # of a step's gain, for a right angle: the vehicle slows, and its yaw lags
ACROSS, ALONG = 9, 3  # samples of a step's swath
# Worth that is left just beside the swath counts against it. That makes a drone hug the edge of
# what has been seen, instead of leaving slivers for which it would have to come back.
FLANK, FLANK_COST = 0.55, 0.8


class Field(NamedTuple):
    """The cells round a drone, as far as any plan can see."""

    worth: Floats
    blocked: Mask
    corner: complex
    cell: float

    def cell_at(self, places: Points) -> Ints:
        """`places` are in cells from the corner."""
        index: Ints = places.imag.astype(int) * len(self.worth) + places.real.astype(int)
        return index


class Lure(NamedTuple):
    """Ground beyond the plan's end: a track that ends at `point` gains `worth` more."""

    point: complex
    worth: float


class Plan(NamedTuple):
    points: Points
    gain: float  # in the mean worth of a step's swath, discounted


def radius(width: float) -> float:
    """How far from its start a plan can see."""
    return width * (DEPTH * STEP + FLANK)


def plan(
    field: Field,
    start: complex,
    heading: complex,
    width: float,
    lure: Lure,
    random: np.random.Generator,
) -> Plan | None:
    """Return the best plan, unless walls leave none."""
    # The search is in cells from the field's corner, and in single precision, for speed.
    start, target = (start - field.corner) / field.cell, (lure.point - field.corner) / field.cell
    width /= field.cell
    step, worth, blocked = STEP * width, field.worth.ravel(), field.blocked.ravel()
    sideways = np.r_[(np.arange(ACROSS) + 0.5) / ACROSS - 0.5, -FLANK, FLANK] * width
    swath = (step * (np.arange(ALONG)[:, None] + 0.5) / ALONG + 1j * sideways).ravel().astype("c8")
    weights = np.tile(np.r_[np.ones(ACROSS), -FLANK_COST, -FLANK_COST], ALONG) / (ACROSS * ALONG)
    spine = np.linspace(step, 0, max(math.ceil(step / 1.5), 2), endpoint=False)
    points, headings, gain = np.array([[start]], "c8"), np.array([[heading]], "c8"), np.zeros(1)
    for depth in range(DEPTH):
        turns = TURNS + random.uniform(-JITTER, JITTER, (len(gain), len(TURNS))) * (TURNS != 0)
        ways, ends = headings[:, -1:] * np.exp(1j * turns).astype("c8"), points[:, -1:]
        samples = ends[..., None] + ways[..., None] * swath
        values = worth[field.cell_at(samples)]
        for k in range(depth):  # what an earlier step sees is worth nothing again
            middle, across = (points[:, k] + points[:, k + 1]) / 2, headings[:, k + 1].conj()
            if np.abs(middle - ends[:, 0]).min() < width + 1.5 * step:
                local = (samples - middle[:, None, None]) * across[:, None, None]
                seen = (np.abs(local.imag) < width / 2) & (np.abs(local.real) < step / 2)
                # The last step must not clear the flanks, or a zigzag would pay.
                values[seen & (weights > 0) if k == depth - 1 else seen] = 0
        gained = np.maximum(values @ weights, 0.0) * (1 - TURN_COST * np.abs(turns) / (math.pi / 2))
        total = gain[:, None] + DISCOUNT**depth * gained
        away = np.abs(ends + ways * step - target) / step
        score = total + lure.worth * DISCOUNT ** (depth + 1 + away)
        score[blocked[field.cell_at(ends[..., None] + ways[..., None] * spine)].any(axis=-1)] = -1.0
        best = np.argsort(-score.ravel(), kind="stable")[:BEAM]
        best = best[score.ravel()[best] >= 0]
        if not len(best):
            return None
        parent, way = best // len(TURNS), ways.ravel()[best]
        points = np.c_[points[parent], points[parent, -1] + way * step]
        headings, gain = np.c_[headings[parent], way], total.ravel()[best]
    return Plan(field.corner + field.cell * points[0].astype(complex), float(gain[0]))
