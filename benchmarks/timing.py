"""The CPU time of an offline flight."""

import time

from benchmarks.sites import Keys
from uav_coverage import Flight, load_scenario, simulate


def timed(keys: Keys, duration: float | None = None) -> tuple[Flight, float]:
    scenario, began = load_scenario(keys), time.process_time()
    return simulate(scenario, duration), time.process_time() - began
