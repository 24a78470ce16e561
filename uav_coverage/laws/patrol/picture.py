"""One drone's picture of the ground: what each cell is worth, and when it was last seen."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely

from uav_coverage.fleet.looks import Looks, cell_size
from uav_coverage.fleet.mission import Mission
from uav_coverage.flight.airspace import Room
from uav_coverage.geometry.types import Floats, Mask, Pose
from uav_coverage.laws.interface import Onboard
from uav_coverage.laws.patrol.notes import Note, cells_of
from uav_coverage.laws.patrol.tour import seeable
from uav_coverage.objective.ages import AgeMap

CELLS_PER_FOOTPRINT, MOST_CELLS = 9.0, 500_000
AGE_TICK = 0.5  # s; a note can tell ages of up to nine hours in these
REACH = 0.45  # of the broom's width: how far into a no-fly zone a drone can be sure to see


class Chart(NamedTuple):
    """What does not change in flight, cell by cell."""

    phi: Floats  # 0 where it cannot be seen
    wanted: Mask  # in the region, and within sight of the airspace
    blocked: Mask  # so near to a wall that a plan should not lead through it


def blank_map(mission: Mission) -> AgeMap:
    return AgeMap(
        mission.ground, cell_size(mission, CELLS_PER_FOOTPRINT, MOST_CELLS), mission.terrain
    )


@lru_cache(maxsize=4)
def chart_of(mission: Mission, room: Room, width: float) -> Chart:
    ages = blank_map(mission)
    centres = ages.centres()
    x, y = centres.real, centres.imag
    wanted = shapely.contains_xy(seeable(mission.ground.region, room, REACH * width), x, y)
    blocked = ~shapely.contains_xy(room.area.buffer(-ages.cell, quad_segs=2), x, y)
    return Chart(mission.ground.density.at(centres) * wanted, wanted, blocked)


class Picture:
    def __init__(self, onboard: Onboard) -> None:
        self._onboard, self.map = onboard, blank_map(onboard.mission)
        self._looks = Looks(onboard.mission, self.map)
        self._taken: dict[int, float] = {}

    def update(self, pose: Pose, now: float) -> None:
        """Add what it sees itself, and what the others saw on the way to where they were heard."""
        own, doubt = self._onboard.own, self._onboard.safety.noise
        self._looks.add(own, pose, now, doubt)
        for peer in self._onboard.heard.peers.values():
            if peer.index not in (own, -1) and peer.heard > self._taken.get(peer.index, -np.inf):
                self._taken[peer.index] = peer.heard
                self._looks.add(peer.index, peer.pose, peer.heard, doubt)

    def part(self, part: int, now: float) -> Floats:
        seen = self.map.seen.ravel()
        return (now - seen[cells_of(part, len(seen))]) / AGE_TICK

    def merge(self, note: Note, now: float) -> None:
        """Take in another's ages, which were already old when they were sent."""
        seen = self.map.seen.ravel()
        own, sent = (
            seen[cells_of(note.part, len(seen))],
            now - self._onboard.mission.limits.max_delay,
        )
        np.maximum(own, sent - AGE_TICK * note.ages, out=own)
