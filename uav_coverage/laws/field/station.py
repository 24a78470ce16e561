"""`law: field`: the pose that a drone means to hold, its station, and how that improves.

The station climbs the paper's gradient against the stations that the others announce, and jumps
when a search finds a better place. It has no inertia and no noise, so the fleet agrees on its
layout long before the vehicles get there. Its steps shrink to nothing after the last news, which
is what brings the fleet to rest. The times here are bounded by the beacons, not by the site.
"""

import math
from collections.abc import Sequence

import numpy as np
from shapely.geometry import Point

from uav_coverage.fleet.peers import BEACON_TIMEOUT, SAME_SPOT, Claim, Snapshot
from uav_coverage.flight.airspace import Room
from uav_coverage.geometry.types import Pose, clamp
from uav_coverage.laws.field import trading
from uav_coverage.laws.field.polish import Polish
from uav_coverage.laws.field.search import Search
from uav_coverage.laws.interface import Onboard
from uav_coverage.objective.ascent import Ascent
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.local_gradient import Neighbourhood, Slope

# The step, as a share of a footprint, falls geometrically over the cooling time and then stops.
FIRST_STEP, LAST_STEP = 0.03, 0.001
COOLING_TIME = 45.0
BEAT = 0.2  # s between steps. Once they are small, it takes two at once
# Over terrain the gradient's steps end this long after the last news, and polishing follows.
POLISH_FROM, POLISH_UNTIL = 25.0, 65.0
NEWS_RANGE = 3.0  # footprints; a claim further off than this does not concern the station
CONTEST_TIME = 2.5  # s for which a new claim yields to a rival one from an earlier name
TRADE_PERIOD = 0.9  # s; by then the beacons show the last trade
SPACING = 1.15  # times the distance that the safety filter keeps


class Station:
    def __init__(self, onboard: Onboard, pose: Pose, now: float) -> None:
        mission, own, heard = onboard.mission, onboard.own, onboard.heard
        self._mission, self._own, self._heard = mission, own, heard
        self._sensors = mission.planning_sensors
        sensor = self._sensors.each[own]
        self._size = mission.working_size(sensor)
        self.room: Room = mission.airspace.room_at(pose.xy)
        self.pose = pose._replace(z=clamp(pose.z, sensor.band.min, sensor.band.best))
        #: When it last jumped.
        self.claimed = -math.inf
        self._left, self._vehicle = self.pose, pose.xy
        self._ascent = Ascent(self._sensors, np.array([own]))
        self._search = Search(onboard, self.room, self._size, now)
        self._onboard, self._avoid = onboard, list[tuple[complex, float]]()
        self._polish: tuple[float, Polish] | None = None  # with the news that it follows
        hilly = POLISH_FROM, POLISH_UNTIL
        self._cooling, self._still = hilly if mission.terrain else (COOLING_TIME, COOLING_TIME)
        self._traded = now
        self._alike = self._sensors.kind == self._sensors.kind[own]
        self._neighbours: list[complex] = []
        self._stepped = self._warmed = now
        self._claims_heard = heard.claims_heard
        self._reshuffled, self._complete = now, self._spare_places(now) < 0
        if self._complete:  # it takes another's place, and adds nothing until that one has left
            self._search.close_season(now)

    def _spare_places(self, now: float) -> float:
        """Return how many more drones a relief wants at work, counting this one as there."""
        if not self._mission.relief:
            return math.inf
        covering = self._heard.snapshot(now).covering
        return self._mission.aloft - 1 - int(covering.sum()) + int(covering[self._own])

    def _follow_fleet(self, now: float) -> None:
        """A handover leaves the fleet as it was. Seeking small gains then would only dent H."""
        was_complete, self._complete = self._complete, self._spare_places(now) <= 0
        self._reshuffled = self._warmed = now
        if not (was_complete and self._complete):
            self.disturb(now)

    def disturb(self, now: float) -> None:
        """Start afresh: the fleet or the density has changed."""
        self._warmed = now
        self._search.open_season(now)

    def settled(self, now: float) -> bool:
        """Whether it has stood still for long enough that everyone has heard where."""
        return now - self._warmed > self._still + BEACON_TIMEOUT

    def reached_from(self, place: complex) -> bool:
        return abs(place - self.pose.xy) < self._onboard.safety.distance_kept

    def idle_until(self, now: float) -> float:
        resting = self.reached_from(self._vehicle) and now - self._warmed > self._still
        return self._search.idle_until(now) if resting else now

    def give_up(self, pose: Pose, now: float) -> None:
        """Drop a station that the vehicle cannot get to, and stay where it is."""
        self._search.unreachable.append(self.pose.xy)
        self._jump(self.pose._replace(x=pose.x, y=pose.y), now)
        self._left, self._warmed = self.pose, now - self._still

    def look(self, pose: Pose, now: float) -> Neighbourhood | None:
        """Follow the news, and return the view to measure if a step is due."""
        snapshot, self._vehicle = self._heard.snapshot(now), pose.xy
        if self._heard.reshuffled > max(self._reshuffled, self._search.season):
            self._follow_fleet(now)
        self._follow_claims(now)
        if now - max(self._traded, self.claimed) > TRADE_PERIOD:
            self._trade(snapshot, now)
        self._claims_heard = self._heard.claims_heard
        # Steps fall on the clock's beats, so that a simulation measures a fleet's in one batch.
        beat = BEAT * (1 if now - self._warmed < COOLING_TIME / 3 else 2)
        due = (now + 1e-6) // beat > (self._stepped + 1e-6) // beat
        if now - self._warmed > self._cooling or not due:
            return None
        reach = self._sensors.reach[self._own] * self.pose.z
        span = np.maximum(snapshot.station_reach + reach, 2 * self._mission.limits.separation)
        near = snapshot.covering & (np.abs(snapshot.station_position - self.pose.xy) < span)
        near[self._own] = False
        self._neighbours = snapshot.station_position[near].tolist()
        agents = [self._own, *near.nonzero()[0].tolist()]
        return Neighbourhood(agents, [*self.pose, *snapshot.stations[near].ravel().tolist()])

    def climb(
        self, slope: Slope, now: float, kept: float, avoid: Sequence[tuple[complex, float]]
    ) -> None:
        """Step up the gradient, then out of the way of other stations and of the disks `avoid`."""
        cooled = (now - self._warmed) / COOLING_TIME
        self._avoid = list(avoid)
        share = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** cooled
        share *= min((now - self._stepped) / BEAT, 2.0)
        self._stepped = now
        x, y, z, yaw = self._ascent.step(
            np.array([self.pose]), np.array([slope.gradient]), np.array([slope.value]), share
        )[0].tolist()
        spot = complex(x, y)
        for centre, berth in [*((other, 0.0) for other in self._neighbours), *avoid]:
            offset, radius = spot - centre, SPACING * kept + berth
            if abs(offset) < radius:
                spot = centre + radius * (offset / abs(offset) if offset else 1j**self._own)
        spot = complex(self.room.nearest(np.array([spot]))[0])
        self.pose = Pose(spot.real, spot.imag, z, yaw)

    def polish(self, now: float) -> None:
        """Try one small move on the true terrain, once the gradient has done what it can."""
        progress = (now - self._warmed - POLISH_FROM) / (POLISH_UNTIL - POLISH_FROM)
        if not (terrain := self._mission.terrain) or not 0 < progress < 1:
            return
        if not self._polish or self._polish[0] != self._warmed:
            self._polish = self._warmed, Polish(self._onboard, terrain, self.pose, self._own)
        snapshot, trial = self._heard.snapshot(now), self._polish[1].trial(self.pose, progress)
        near = snapshot.covering & (
            np.abs(snapshot.station_position - trial.xy) < NEWS_RANGE * self._size
        )
        others = [
            (i, snapshot.peers[i].station(now))
            for i in near.nonzero()[0].tolist()
            if i != self._own
        ]
        disks = [*((pose.xy, 0.0) for _, pose in others), *self._avoid]
        kept = SPACING * self._onboard.safety.distance_kept
        free = self.room.allows(trial.xy) and all(abs(trial.xy - c) > kept + r for c, r in disks)
        if free and self._polish[1].is_better(trial, self.pose, others, now):
            self.pose = trial

    def search(self, now: float) -> None:
        """Take the search for a better place a few steps on, and jump if it ends in one."""
        quiet = now - self._warmed if now - self._warmed > self._still else 0.0
        if better := self._search.advance(self.pose, self._vehicle, quiet, now):
            self._jump(better, now)

    def _jump(self, pose: Pose, now: float) -> None:
        self._left, self.pose = self.pose, pose
        self.claimed = self._warmed = now
        self._ascent = Ascent(self._sensors, np.array([self._own]))
        self._search.drop()

    def _trade(self, snapshot: Snapshot, now: float) -> None:
        self._traded = now
        way = self._vehicle, self.pose.xy
        other = trading.partner(snapshot, self._own, way, self._alike, self._size)
        if other is None or not self._may_take(theirs := snapshot.peers[other].station(now)):
            return
        ground, both = self._onboard.hot_spots.ground.sketch, np.array([self.pose, theirs])
        worth = measure(ground, self._sensors, np.full(2, self._own), both, np.arange(2)).value
        if trading.saving(*way, snapshot.position[other], theirs.xy, *worth) >= 0:
            self._take(theirs, now)

    def _take(self, station: Pose, now: float) -> None:
        """A station that was traded for is as good as it was, and cannot be given back."""
        warmed = self._warmed
        self._jump(station, now)
        self._left, self._warmed = station, max(warmed, now - self._still)

    def _is_offer(self, claim: Claim, now: float) -> bool:
        """Whether another has taken this station in a trade, so that its own is free."""
        miss = abs(claim.goal - self.pose.xy)
        if claim.claimant < 0 or miss > 2 * SAME_SPOT * self._size:
            return False
        # Stations at different heights can lie as close as that, and only one of them is meant.
        held = self._heard.held_spots(now, but=(self._own, claim.claimant))
        if any(abs(claim.goal - spot) < miss for spot in held):
            return False
        other = self._heard.peers[self._mission.names[claim.claimant]].pose.xy
        pays = trading.saving(self._vehicle, self.pose.xy, other, claim.left.xy) > 0
        return pays and bool(self._alike[claim.claimant]) and self._may_take(claim.left)

    def _may_take(self, station: Pose) -> bool:
        reachable = all(abs(spot - station.xy) > self._size for spot in self._search.unreachable)
        return reachable and self.room.area.distance(Point(station[:2])) < self.room.clearance

    def _follow_claims(self, now: float) -> None:
        here, rank = self.pose.xy, self._sensors.rank
        for claim in self._heard.claims_since(self._claims_heard, self._own):
            if not claim.traded:
                away = min(abs(claim.goal - here), abs(claim.left.xy - here))
                near = away < NEWS_RANGE * self._size
                self._search.hear_move(near, now)
                if near:
                    self._warmed = now
            if self._is_offer(claim, now):
                self._take(claim.left, now)
                here = self.pose.xy
                continue
            rival = (
                abs(claim.goal - here) < self._size / 2 and rank[claim.claimant] < rank[self._own]
            )
            if rival and now - self.claimed < CONTEST_TIME:
                self._jump(self._left, now)
                self._left = self.pose
                self._search.try_again(now)
