"""On the tour: keep an even distance from the others, and swerve for what the last laps missed."""

import math
from collections.abc import Mapping

import numpy as np

from uav_coverage.geometry.types import Mask, Pose
from uav_coverage.laws.patrol.broom import Broom
from uav_coverage.laws.patrol.follower import Follower
from uav_coverage.laws.patrol.notes import Note
from uav_coverage.laws.patrol.spacing import intercept, spacing
from uav_coverage.laws.patrol.track import Track
from uav_coverage.objective.ages import AgeMap

SETTLING = 2.5  # s for which a drone must be out of place, so that all have heard the same
OVERDUE = 1.5  # sweeps; ground this old was missed, by wind or a cut corner
# In broom widths: how far off the track a sliver is looked for, and how near it is then passed.
SOUGHT, PASSED_AT = 0.65, 0.42


class Touring:
    def __init__(
        self, tour: Track, own: int, broom: Broom, follower: Follower, ages: AgeMap, wanted: Mask
    ) -> None:
        self._tour, self._own, self._broom, self._follower = tour, own, broom, follower
        self._ages, self._wanted = ages, wanted
        self._out_of_place: float | None = None  # since when

    def place(self, pose: Pose) -> float:
        """One that is joining is as far behind its point of entry as it has left to fly."""
        follower = self._follower
        return (
            follower.along - follower.off_track(pose) if follower.track is self._tour else math.nan
        )

    def keep_place(self, pose: Pose, others: Mapping[int, Note], now: float) -> None:
        tour, width, follower = self._tour, self._broom.width, self._follower
        places = {i: n.place for i, n in others.items() if abs(n.tour_length - tour.length) < width}
        places[self._own] = self.place(pose)
        order = sorted(places)
        slot, follower.pace = spacing(
            np.array([places[i] for i in order]), order.index(self._own), tour.length, width / 2
        )
        if slot is None:
            self._out_of_place = None
        elif self._out_of_place is None:
            self._out_of_place = now
        elif now - self._out_of_place > SETTLING:
            follower.follow(tour, intercept(tour, slot, self._broom.centre(pose)), now)
            self._out_of_place = None

    def swerve(self, sweep: float, now: float, began: float) -> None:
        follower, width = self._follower, self._broom.width
        follower.aside = 0j
        if follower.track is not self._tour or now - began < OVERDUE * sweep:
            return
        ahead = self._tour.at(follower.along + width * np.linspace(0, 0.3, 4))
        corner = SOUGHT * width * (1 + 1j)
        cells = self._ages.window(ahead[1] - corner, ahead[1] + corner)
        missed = (self._ages.seen[cells] < now - OVERDUE * sweep) & self._wanted[cells]
        if 0 < missed.sum() < missed.size / 8:  # more than that is no sliver, and is swept anyway
            offsets = self._ages.centres(cells)[missed][:, None] - ahead
            nearest = offsets[np.arange(len(offsets)), np.abs(offsets).argmin(axis=1)]
            off = complex(nearest[np.abs(nearest).argmin()])
            beside = abs((off / (ahead[-1] - ahead[0] + 1e-9)).real) * 0.3 < 0.6 * abs(off) / width
            if beside and PASSED_AT * width < abs(off) < SOUGHT * width:
                follower.aside = off * (1 - PASSED_AT * width / abs(off))

    def caught_up(self) -> bool:
        """Whether the tour ahead has all been seen, which ends its use to a search."""
        if self._follower.track is not self._tour:
            return False
        ahead = self._tour.at(self._follower.along + self._broom.width * np.linspace(1, 4, 16))
        cells = self._ages.index(ahead)
        return bool((np.isfinite(self._ages.seen.take(cells)) | ~self._wanted.take(cells)).all())
