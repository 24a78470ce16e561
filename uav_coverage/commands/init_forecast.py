"""What `uav-coverage init` says that a fleet can expect: hovering, on patrol, and on batteries."""

import math
from dataclasses import replace

from uav_coverage.fleet.mission import Mission, Patrol
from uav_coverage.laws.patrol.strategy import Strategy
from uav_coverage.relief.staffing import TURNAROUND, staffing
from uav_coverage.report.forecast import ENOUGH, forecast
from uav_coverage.report.headlines import plain

WORTH_HOVERING = 0.5  # share of the site


def print_forecast(mission: Mission, endurance: float | None) -> None:
    expected, area = forecast(mission), mission.ground.area
    height = mission.look_height(0) if mission.patrol else expected.height
    resolution = 100 * mission.drones[0].sensor.resolution(height)
    needed, share = expected.drones_for_enough, plain(100 * expected.covered_fraction, 2)
    patrol = Strategy(replace(mission, patrol=mission.patrol or Patrol()), 0)
    sweep = _duration(patrol.sweep_time(range(mission.aloft)))
    lines = {
        "Site area": f"{plain(area)} m² ({plain(area / 1e4, 3)} ha)",
        "Expected coverage": f"about {share}% with a fleet of {mission.aloft}",
        "Ground resolution": f"{plain(resolution, 2)} cm per pixel, from {height:.0f} m",
        f"Drones for {ENOUGH:.0%}": f"about {needed:,}" if needed else "too much is out of reach",
        "Missions": f"hovering sees {share}%; a patrol sees everything every {sweep}",
    }
    if not mission.patrol and expected.covered_fraction < WORTH_HOVERING:
        lines["Advice"] = "hovering leaves most of this site unseen; add --patrol"
    if endurance:
        staff = staffing(mission, endurance)
        lines["Continuous watch"] = (
            f"{mission.aloft} aloft need {len(mission.drones)} drones and {staff.batteries} "
            f"batteries, with a relief every {_duration(staff.interval)}; that allows "
            f"{_duration(TURNAROUND)} to change a battery, and an hour to charge it"
        )
    for label, value in lines.items():
        print(f"{label:<19}{value}")


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{math.ceil(seconds)} s"
    return f"{seconds / 60:.0f} minutes" if seconds < 6000 else f"{plain(seconds / 3600, 2)} hours"
