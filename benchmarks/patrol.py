"""The patrol against a lawnmower, and under faults: `python -m benchmarks.patrol`."""

import argparse
import resource
import time
from collections.abc import Callable

import numpy as np
import shapely
import yaml

from benchmarks import sites
from benchmarks.lawnmower import lawnmower
from benchmarks.timing import timed
from uav_coverage import load_scenario, simulate
from uav_coverage.laws.patrol.strategy import Strategy
from uav_coverage.sim.fleet import Fleet


def site(name: str, weighted: bool = False) -> sites.Keys:
    if name.isdigit():
        return sites.estate(int(name), weighted)
    return yaml.safe_load((sites.DATA / f"{name}.yaml").read_text())


def against_the_lawnmower(keys: sites.Keys) -> str:
    flight, seconds = timed(keys)
    scenario, ours = flight.scenario, flight.summary
    pace = scenario.simulation.duration / seconds
    theirs = lawnmower(scenario.mission, scenario.simulation.duration)
    ratios = (
        f"{k} {ours[k]:.0f} s, {ours[k] / theirs[k]:.2f}×" for k in ("mean_age", "longest_age")
    )
    return f"{'; '.join(ratios)}; {ours['violation_count']} violations; {pace:.0f}× real time"


def rough(name: str) -> str:
    clean, noisy = (
        simulate(load_scenario(k)).summary for k in (site(name), sites.rough(site(name)))
    )
    return f"mean age {noisy['mean_age'] / clean['mean_age']:.3f}× the clean one"


def failure(name: str) -> str:
    """The second half of the flight begins two sweeps after a drone fails."""
    keys = site(name)
    fewer = load_scenario(keys | {"agents": keys["agents"][:-1]})
    sweep = Strategy(fewer.mission, 0).sweep_time(range(len(keys["agents"]) - 1))
    keys["simulation"]["events"] = [{"time": 300, "fail": keys["agents"][1]["name"]}]
    ours, theirs = (
        simulate(s, 2 * (300 + 2 * sweep)).summary for s in (load_scenario(keys), fewer)
    )
    return (
        f"mean age {ours['mean_age'] / theirs['mean_age']:.3f}× that of a fleet that never had it"
    )


def traffic(name: str) -> str:
    """Small, crowded sites with zones, where drones meet often. A drone fails in each."""
    seed = int(name)
    keys = sites.cluttered(seed) | {"control": {"law": "patrol"}}
    keys["agents"], keys["patrol"] = keys["agents"][:4], {"altitude": 40, "once": seed % 5 == 0}
    keys["simulation"].setdefault("events", [{"time": 15 + seed % 40, "fail": "uav3"}])
    summary = simulate(load_scenario(keys), 90).summary
    closest = summary["closest_approach"] / keys["limits"]["separation"]
    return f"{summary['violation_count']} violations; closest {closest:.2f}× the separation"


def bounded(name: str) -> str:
    """Time and memory of a lone drone on 100 km², in each tenth of so many hours."""
    keys = site("search")
    keys["region"] = {"polygon": list(shapely.box(0, 0, 1e4, 1e4).exterior.coords)}
    keys["agents"], keys["simulation"]["step"] = keys["agents"][:1], 0.5
    keys["density"]["gaussians"][0] |= {"sigma": 2000}
    scenario, tenths, slowest = load_scenario(keys), [], 0.0
    fleet = Fleet(scenario.mission, scenario.simulation)
    for _ in range(10):
        times = [time.process_time() for _ in fleet.frames(360 * float(name))]
        slowest, memory = max(slowest, np.diff(times).max()), resource.getrusage(0).ru_maxrss
        tenths.append(f"{np.diff(times).mean() * 1e3:.2f} ms and {memory / 1e3:.0f} MB")
    return f"a tick: {', '.join(tenths)}; the slowest {slowest * 1e3:.0f} ms"


SUITES: dict[str, tuple[Callable[[str], str], list[str]]] = {
    "uniform": (lambda name: against_the_lawnmower(site(name)), ["estate", *"1234"]),
    "weighted": (lambda name: against_the_lawnmower(site(name, True)), ["search", *"123"]),
    "rough": (rough, ["estate", "search"]),
    "failure": (failure, ["estate", "search"]),
    "traffic": (traffic, list(map(str, range(100)))),
    "bounded": (bounded, ["10"]),
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("sites", nargs="*", help="seeds, or names in test/data")
    arguments = parser.parse_args()
    judge, usual = SUITES[arguments.suite]
    for name in arguments.sites or usual:
        print(arguments.suite, name, judge(name), flush=True)
