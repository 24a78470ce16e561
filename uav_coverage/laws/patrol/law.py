"""The patrol as its agent sees it.

Where all ground matters alike, the drones spread round one closed tour. Otherwise each forages for
the ground that is most worth seeing. docs/patrol.md has the reasons.
"""

import math

import numpy as np

from uav_coverage.fleet.mission import Patrol
from uav_coverage.geometry.types import Points, Pose
from uav_coverage.laws.interface import Law, Onboard, Wish
from uav_coverage.laws.patrol import notes
from uav_coverage.laws.patrol.broom import broom_of
from uav_coverage.laws.patrol.errands import Errands
from uav_coverage.laws.patrol.follower import Follower
from uav_coverage.laws.patrol.forager import Forager
from uav_coverage.laws.patrol.notes import NOWHERE, Note
from uav_coverage.laws.patrol.picture import Picture, chart_of
from uav_coverage.laws.patrol.planner import STEP
from uav_coverage.laws.patrol.strategy import Strategy
from uav_coverage.laws.patrol.touring import Touring
from uav_coverage.laws.patrol.track import Track
from uav_coverage.laws.patrol.worth import Worth

NOTE_PERIOD = 0.99
NOTE_TIMEOUT = 8.0  # s; 20% packet loss cannot explain so long a silence
REPLAN_STEPS = 0.5  # of a plan's step that is flown before the next plan
STUCK_TIME = 20.0  # s in which it must get a broom's width further, unless that takes longer


class PatrolLaw(Law):
    talks = True

    def __init__(self, onboard: Onboard) -> None:
        super().__init__(onboard)
        mission, own = onboard.mission, onboard.own
        self._patrol, self._broom = mission.patrol or Patrol(), broom_of(mission, own)
        self._strategy, self._picture = Strategy(mission, own), Picture(onboard)
        room, width, ages = self._strategy.room, self._broom.width, self._picture.map
        self._chart = chart_of(mission, room, width)
        self._worth = Worth(self._chart, self._patrol)
        self._forager = Forager(ages, self._chart, self._worth, room, width, seed=own)
        self._errands = Errands(onboard, ages, self._chart)
        self._follower = Follower(self._broom, mission.limits, onboard.period, room)
        self._notes: dict[int, tuple[Note, float]] = {}
        self._pose = mission.drones[own].pose
        self._plan: Points = np.empty(0, dtype=complex)
        self._began = math.inf
        self._noted = self._updated = self._planned = -math.inf
        tour, wanted = self._strategy.tour, self._chart.wanted
        self._touring = tour and Touring(tour, own, self._broom, self._follower, ages, wanted)
        self._anchor = (0j, 0.0)  # where and when it last got on
        self._part, self._toured = 5 * own, False
        self._fleet = list(range(len(mission.drones)))

    @property
    def finished(self) -> bool:
        return self._patrol.once and self._forager.done and self._errands.spot is None

    def begin(self, pose: Pose, now: float, from_hold: bool) -> None:
        self._pose, self._began, self._anchor = pose, min(self._began, now), (pose.xy, now)
        self._follower.track, self._forager.done, self._planned = None, False, -math.inf

    def look(self, pose: Pose, nearby: object, now: float) -> None:
        self._pose = pose

    def steer(self, pose: Pose, now: float) -> Wish:
        height = self._broom.height - self._onboard.safety.noise / 2
        return self._follower.steer(pose, now, height)

    def think(self, now: float) -> None:
        if now - self._updated < NOTE_PERIOD / 2:
            return
        self._updated, centre = now, self._broom.centre(self._pose)
        self._picture.update(self._pose, now)
        others = self._others(now)
        self._fleet = sorted([self._onboard.own, *others])
        sweep, errand = self._strategy.sweep_time(self._fleet), self._errands.spot
        self._errands.update(centre, others, math.inf if self._patrol.once else sweep, now)
        plain = not self._toured and not self._onboard.hot_spots.points
        if self._touring and plain and self._strategy.tours(self._fleet):
            self._touring.keep_place(self._pose, others, now)
            if self._patrol.once:
                self._toured = self._touring.caught_up()
            else:
                self._touring.swerve(sweep, now, self._began)
        elif errand != self._errands.spot or self._plan_is_stale(now):
            self._worth.set_sweep(sweep)
            self._replan(centre, others, now)

    def goal(self, pose: Pose, now: float) -> Pose | None:
        track, ahead = self._follower.track, self._follower.along + self._broom.width
        spot = track.point(ahead) if track else pose.xy
        return Pose(spot.real, spot.imag, self._broom.height, pose.yaw)

    def tell(self, now: float) -> bytes | None:
        if now - self._noted < NOTE_PERIOD:
            return None
        self._noted, self._part = now, (self._part + 1) % notes.PARTS
        tour, errand = self._strategy.tour, self._errands.spot
        place, plan = self._place(), self._plan
        if tour and math.isfinite(place):
            plan = tour.at(self._follower.along + self._broom.width * np.arange(5))
        ages = self._picture.part(self._part, now)
        spot = NOWHERE if errand is None else errand
        return notes.encode(Note(tour.length if tour else 0.0, place, spot, plan, self._part, ages))

    def hear(self, sender: int, data: bytes, now: float) -> None:
        if note := notes.decode(data, self._picture.map.seen.size):
            self._notes[sender] = note, now
            self._picture.merge(note, now)

    def trouble(self, now: float) -> str | None:
        return self._strategy.shortfall(self._fleet) if now - self._began > NOTE_TIMEOUT else None

    def _others(self, now: float) -> dict[int, Note]:
        """Return the latest note of each drone at work, with its place brought up to now."""
        peers, names = self._onboard.heard.peers, self._onboard.mission.names
        return {
            sender: note._replace(place=note.place + self._follower.speed * (now - heard))
            for sender, (note, heard) in sorted(self._notes.items())
            if now - heard < NOTE_TIMEOUT and peers[names[sender]].covering(now)
        }

    def _place(self) -> float:
        return self._touring.place(self._pose) if self._touring else math.nan

    def _plan_is_stale(self, now: float) -> bool:
        flown = (now - self._planned) * self._follower.speed
        return flown > REPLAN_STEPS * STEP * self._broom.width or math.isfinite(self._place())

    def _replan(self, centre: complex, others: dict[int, Note], now: float) -> None:
        follower, width = self._follower, self._broom.width
        start, heading = centre, complex(math.cos(self._pose.yaw), math.sin(self._pose.yaw))
        if follower.track:
            here, ahead = follower.track.at(follower.along + np.array([0.0, width / 10])).tolist()
            start = here if abs(here - centre) < width / 8 else centre
            heading = (ahead - here) / abs(ahead - here) if ahead != here else heading
        if abs(centre - self._anchor[0]) > width:
            self._anchor = centre, now
        elif now - self._anchor[1] > max(STUCK_TIME, 4 * width / follower.speed) and len(
            self._plan
        ):
            self._forager.shun(complex(self._plan[-1]), now)
            self._anchor = centre, now
        if (spot := self._errands.spot) is not None:
            self._plan = np.array([start, *self._strategy.room.route(start, spot)])
        else:
            plans = [note.plan for note in others.values() if len(note.plan) > 1]
            self._plan = self._forager.plan(start, heading, plans, now, self._began)
        follower.follow(Track(self._plan), 0.0, now)
        self._planned = now
