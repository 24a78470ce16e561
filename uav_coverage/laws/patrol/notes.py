"""What a patrolling drone tells the others, once a second, and its bytes."""

import cmath
import struct
import zlib
from typing import NamedTuple

import numpy as np

from uav_coverage.geometry.types import Floats, Points

PARTS = 16  # of the map of ages; each note carries the next one
MOST_PLANNED = 64
NEVER = 0xFFFF
_HEAD = struct.Struct("<BBB4d")
_FORMAT = 1


class Note(NamedTuple):
    tour_length: float  # tells whether two drones mean the same tour
    place: float  # on the tour, or NaN
    errand: complex  # the hot spot that it is bound for, or NaN
    plan: Points  # the track ahead, if it is not on the tour
    part: int
    ages: Floats  # of that part's cells, in ticks of the map's clock; infinite if never seen


def encode(note: Note) -> bytes:
    """Ages are rounded up, so that passing them on never makes ground seem fresher."""
    plan, errand = note.plan[:MOST_PLANNED], note.errand
    head = _HEAD.pack(
        _FORMAT, len(plan), note.part, note.tour_length, note.place, errand.real, errand.imag
    )
    ages = np.where(np.isinf(note.ages), NEVER, np.ceil(note.ages).clip(0, NEVER - 1))
    return head + plan.astype("<c16").tobytes() + zlib.compress(ages.astype("<u2").tobytes(), 1)


def decode(data: bytes, cells: int) -> Note | None:
    """Return None for anything but a note about a map of so many cells."""
    try:
        kind, count, part, length, place, east, north = _HEAD.unpack_from(data)
        plan = np.frombuffer(data, "<c16", count, _HEAD.size)
        expected = len(range(cells)[cells_of(part, cells)])
        packed = zlib.decompressobj().decompress(data[_HEAD.size + plan.nbytes :], 2 * expected + 2)
        ages = np.frombuffer(packed, "<u2")
    except (struct.error, zlib.error, ValueError):
        return None
    if kind != _FORMAT or part >= PARTS or len(ages) != expected or not np.isfinite(plan).all():
        return None
    errand = complex(east, north)
    known = np.where(ages == NEVER, np.inf, ages)
    return Note(length, place, errand if cmath.isfinite(errand) else NOWHERE, plan, part, known)


NOWHERE = complex("nan")


def cells_of(part: int, cells: int) -> slice:
    return slice(part * cells // PARTS, (part + 1) * cells // PARTS)
