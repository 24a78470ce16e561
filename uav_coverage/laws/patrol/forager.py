"""Off the tour: go where the ground is most worth seeing, unless another gets there first."""

import math
from collections.abc import Sequence

import numpy as np

from uav_coverage.flight.airspace import Room
from uav_coverage.geometry.types import Floats, Points
from uav_coverage.laws.patrol import planner
from uav_coverage.laws.patrol.picture import Chart
from uav_coverage.laws.patrol.planner import DISCOUNT, STEP, Field, Lure
from uav_coverage.laws.patrol.track import Track
from uav_coverage.laws.patrol.worth import Worth
from uav_coverage.objective.ages import EVERYWHERE, AgeMap

BLOCK = 1.5  # the side of the blocks by which far ground is weighed, in broom widths
FAR_SHARE = 0.1  # of a block's worth that a drone can expect to gain at each step there
FAR_DISCOUNT = 0.96  # for each step to a block; gentler than a plan's, since it may stay for long
LOYALTY = 1.3  # times as good that another block must be, before the drone changes its mind
SURVEY_STEPS = 2.0  # that it flies between two surveys of the whole map
HEAD_START = 1.0  # broom widths by which another's plan may be later, and still have the ground
CLAIMED_BLOCK = 0.3  # of its worth that is left where another drone is bound
SHUN_TIME = 300.0  # s for which ground that it could not get to is passed over


class Forager:
    def __init__(
        self, ages: AgeMap, chart: Chart, worth: Worth, room: Room, width: float, seed: int
    ) -> None:
        self._ages, self._chart, self._worth, self._room = ages, chart, worth, room
        self._width, self._step, self._random = width, STEP * width, np.random.default_rng(seed)
        self._side = max(round(BLOCK * width / ages.cell), 1)
        self._far: Lure | None = None
        self._surveyed, self._surveyed_from = -math.inf, 0j
        self._shunned: list[tuple[complex, float]] = []
        #: Whether the last survey found nothing left to see.
        self.done = False

    def shun(self, point: complex, now: float) -> None:
        self._shunned = [*self._shunned[-15:], (point, now + SHUN_TIME)]
        self._far = None

    def plan(
        self, start: complex, heading: complex, others: Sequence[Points], now: float, began: float
    ) -> Points:
        """Return the track ahead. Its last point is where the drone is bound after that."""
        field = self._field(start, others, now, began)
        moved = abs(start - self._surveyed_from) > SURVEY_STEPS * self._step
        if not self._far or moved or not self._still_wanted(self._far.point):
            self._far, self._surveyed_from = self._survey(start, others, now, began), start
        if not self._far:
            return np.array([start, start])
        route = np.array([start, *self._room.route(start, self._far.point)])
        rest = np.abs(np.diff(route[1:])).sum() / self._step
        way = abs(route[1] - start) / self._step
        # The lure is scaled so that, from here, it has the worth that the gentler discount gives.
        value = self._far.worth * FAR_DISCOUNT ** (way + rest)
        near = start + (route[1] - start) * min(2 * planner.DEPTH / max(way, 1e-9), 1.0)
        lure = Lure(near, value / DISCOUNT ** (abs(near - start) / self._step))
        found = planner.plan(field, start, heading, self._width, lure, self._random)
        if (
            not found or found.gain < 0.05 * value
        ):  # nothing on the way is worth a swerve, or a wall is in it
            return route
        return np.append(found.points, self._far.point)

    def _still_wanted(self, point: complex) -> bool:
        seen = self._ages.seen.ravel()[self._ages.index(np.array(point))]
        return bool(seen < self._surveyed)

    def _field(self, start: complex, others: Sequence[Points], now: float, began: float) -> Field:
        ages, reach = self._ages, planner.radius(self._width)
        # The field is as large as any plan, so that no sample needs clipping.
        size = math.ceil(2 * reach / ages.cell) + 4
        first = (start - ages.corner) / ages.cell - size / 2 * (1 + 1j)
        row, column = math.floor(first.imag), math.floor(first.real)
        corner = ages.corner + ages.cell * complex(column, row)
        cells = ages.window(corner, corner + size * ages.cell * (1 + 1j))
        known = self._worth.at(cells, ages.seen, now, began)
        top, left = cells[0].start - row, cells[1].start - column
        part = slice(top, top + known.shape[0]), slice(left, left + known.shape[1])
        worth, blocked = np.zeros((size, size)), np.zeros((size, size), dtype=bool)
        worth[part], blocked[part] = known, self._chart.blocked[cells]
        field = Field(worth, blocked, corner, ages.cell)
        taken = [np.array([point for point, until in self._shunned if until > now], dtype=complex)]
        for theirs in others:
            track = Track(theirs[:-1] if len(theirs) > 2 else theirs)
            along = np.arange(0, min(track.length, reach), self._width / 4)
            points = track.at(along)
            away = np.abs(points - start)
            taken.append(points[(along < away + HEAD_START * self._width) & (away < 1.5 * reach)])
        steps = np.arange(-self._width / 2, self._width / 2, ages.cell * 0.9)
        disk = (steps + 1j * steps[:, None]).ravel()
        disk = disk[np.abs(disk) < self._width / 2]
        places = ((np.concatenate(taken)[:, None] + disk - corner) / ages.cell).ravel()
        places = places[
            (np.minimum(places.real, places.imag) >= 0)
            & (np.maximum(places.real, places.imag) < size)
        ]
        worth.ravel()[field.cell_at(places)] = 0.0
        return field

    def _survey(
        self, start: complex, others: Sequence[Points], now: float, began: float
    ) -> Lure | None:
        """Return the best cell of the block that is most worth the flight."""
        ages, side, self._surveyed = self._ages, self._side, now
        worth = self._worth.at(EVERYWHERE, ages.seen, now, began)
        for point, until in self._shunned:
            if until > now:
                half = self._width * (0.5 + 0.5j)
                worth[ages.window(point - half, point + half)] = 0.0
        firsts = [np.arange(0, size, side) for size in worth.shape]
        blocks = np.add.reduceat(np.add.reduceat(worth, firsts[0]), firsts[1], axis=1) / side**2
        self.done = not blocks.any()
        if self.done:
            return None
        centres = ages.corner + ages.cell * (
            firsts[1] + 1j * firsts[0][:, None] + side * (0.5 + 0.5j)
        )
        block = side * ages.cell
        for theirs in others:
            blocks[np.abs(centres - theirs[-1]) < block] *= CLAIMED_BLOCK
            blocks[np.abs(centres - theirs[len(theirs) // 3]) < block] *= CLAIMED_BLOCK
        appeal: Floats = (
            np.log(blocks + 1e-300) + math.log(FAR_DISCOUNT) * np.abs(centres - start) / self._step
        )
        if self._far:
            appeal[np.abs(centres - self._far.point) < 0.7 * block] += math.log(LOYALTY)
        row, column = np.unravel_index(np.where(blocks > 0, appeal, -np.inf).argmax(), blocks.shape)
        part = worth[row * side : (row + 1) * side, column * side : (column + 1) * side]
        down, across = np.unravel_index(part.argmax(), part.shape)
        point = ages.centre(int((row * side + down) * worth.shape[1] + column * side + across))
        return Lure(point, FAR_SHARE * float(blocks[row, column]) / (1 - DISCOUNT))
