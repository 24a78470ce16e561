"""How many drones and batteries a continuous watch needs."""

import math
from typing import NamedTuple

import numpy as np

from uav_coverage.fleet.mission import Mission
from uav_coverage.geometry.types import Pose
from uav_coverage.objective.candidate_spots import candidate_spots
from uav_coverage.relief.agent import HANDOVER_TIME
from uav_coverage.relief.endurance import charge_to_leave, flight_time

TURNAROUND, CHARGING = 180.0, 3600.0  # s
FAR = 80  # percentile of the site, by its distance from the pads, that the plan is made for


class Staffing(NamedTuple):
    drones: int
    batteries: int
    interval: float  # s between two reliefs


def staffing(mission: Mission, endurance: float) -> Staffing:
    """Raises `ValueError` if a battery does not last for the way out and back."""
    pad, spots = mission.drones[0].pose._replace(z=0.0), candidate_spots(mission.ground)
    spot = complex(spots[np.abs(spots - pad.xy).argsort()[len(spots) * FAR // 100]])
    post = Pose(spot.real, spot.imag, mission.look_height(0), 0.0)
    out, back = flight_time(mission, pad, post) + HANDOVER_TIME, flight_time(mission, post, pad)
    stint = endurance * (1 - charge_to_leave(mission, 1 / endurance, back)) - out
    if stint < out:
        raise ValueError(
            f"is too short for this site: the way out and back takes {out + back:.0f} s"
        )
    interval, away = stint / mission.aloft, out + back + TURNAROUND
    drones = mission.aloft + math.ceil(away / interval)
    return Staffing(drones, drones + math.ceil(CHARGING / interval), interval)
