"""The news as the parts that the page draws."""

import math
from collections import deque

import numpy as np

from uav_coverage.fleet.hot_spots import HotSpots
from uav_coverage.geometry.types import Floats, Ints
from uav_coverage.report.headlines import plain
from uav_coverage.report.map.rasters import Json
from uav_coverage.report.map.sheet import Sheet
from uav_coverage.report.thinning import Thinned
from uav_coverage.report.true_sight import score
from uav_coverage.scenario.model import Scenario
from uav_coverage.topics import FLEET
from uav_coverage.web.live_ages import LiveAges
from uav_coverage.web.news import STALE, DroneNews, News
from uav_coverage.web.preflight import preflight

SLOW_PERIOD = 0.95  # s between redrawings of all but the drones
MOST_SCORES = 240
TRAIL_POINTS, TRAIL_STEP = 60, 1 / 25  # a step is this share of a footprint


class Picture:
    def __init__(self, scenario: Scenario, news: News, hot_spots: HotSpots) -> None:
        self._scenario, self._mission = scenario, scenario.mission
        self._news, self._hot_spots, self._sheet = news, hot_spots, Sheet(scenario)
        self._trails: list[deque[complex]] = [deque(maxlen=TRAIL_POINTS) for _ in news.drones]
        self._scores: Thinned[tuple[float, float, float]] = Thinned(MOST_SCORES)
        self._ages = LiveAges(self._mission) if self._mission.patrol else None
        self._began: float | None = None
        self._redrawn = -math.inf

    def site(self) -> Json:
        return self._sheet.site() | {"title": self._scenario.title}

    def parts(self, now: float) -> Json:
        """Return the parts that are due."""
        parts: Json = {"drones": self._drones(now)}
        parts["spots"] = [[point.real, point.imag] for point in self._hot_spots.points]
        if abs(now - self._redrawn) > SLOW_PERIOD:
            self._redrawn = now
            parts["score"], parts["trails"] = self._score(now), self._extend_trails(now)
            if self._ages and self._began is not None:
                parts["ages"] = self._ages.picture(self._news, now, self._began)
            parts["rota"] = self._news.rota(now)
            parts["notices"] = self._news.problems(FLEET, now)
            parts["checks"] = {
                name: [(found.verdict.name.lower(), found.item, found.text) for found in findings]
                for name, findings in preflight(self._scenario, self._news, now).items()
            }
        return parts

    def _poses(self, chosen: list[bool]) -> tuple[Ints, Floats]:
        drones, agents = list(self._news.drones.values()), np.flatnonzero(chosen)
        return agents, np.array([drones[k].pose for k in agents], dtype=float).reshape(-1, 4)

    def _drones(self, now: float) -> list[Json]:
        drones = self._news.drones
        agents, poses = self._poses([drone.pose is not None for drone in drones.values()])
        placed = dict(zip(agents.tolist(), self._sheet.drones(agents, poses), strict=True))
        return [
            self._drone(name, drone, now) | {"pose": placed.get(index)}
            for index, (name, drone) in enumerate(drones.items())
        ]

    def _drone(self, name: str, drone: DroneNews, now: float) -> Json:
        goal = drone.goal if now - drone.goal_at < STALE else None
        return {
            "phase": drone.status.get("phase"),
            "duty": drone.status.get("relief"),
            "idle": not drone.covers(now),
            "goal": self._sheet.places(np.array(goal.xy)) if goal else None,
            "charge": drone.charge(now),
            "alarm": drone.alarm(now),
            "problems": self._news.problems(name, now),
        }

    def _score(self, now: float) -> Json | None:
        drones, ground = self._news.drones.values(), self._hot_spots.ground
        if not any(drone.located(now) for drone in drones):
            return None
        self._began = now if self._began is None else self._began
        agents, poses = self._poses([drone.covers(now) for drone in drones])
        objective, covered = score(self._mission, ground, agents, poses)
        self._scores.add(
            (round(now - self._began, 1), float(f"{objective:.5g}"), round(covered, 4))
        )
        texts = {"objective": plain(objective), "covered": f"{covered:.1%}"}
        return texts | {"history": self._scores.items()}

    def _extend_trails(self, now: float) -> list[Json]:
        step = TRAIL_STEP * self._mission.footprint_size
        for trail, drone in zip(self._trails, self._news.drones.values(), strict=True):
            if not drone.pose or not drone.located(now):
                continue
            if not trail or abs(trail[-1] - drone.pose.xy) > step:
                trail.append(drone.pose.xy)
        return [self._sheet.places(np.array(trail, dtype=complex)) for trail in self._trails]
