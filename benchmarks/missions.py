"""How well and how safely `law: field` flies seeded random missions: `make missions`."""

import argparse
import os
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np

from benchmarks import safety, sites
from uav_coverage import Flight, evaluate, load_scenario, simulate
from uav_coverage.fleet.lifecycle import Order, Phase
from uav_coverage.laws.field.central_optimum import central_optimum
from uav_coverage.objective.gradient import measure
from uav_coverage.report.metrics import Metrics
from uav_coverage.sim.fleet import Fleet


class Quality(NamedTuple):
    share: float  # of the yardstick
    speed: float  # m/s, height included: the fleet's mean over the last 20 s
    turn: float  # rad/s, likewise
    violations: int


class Safety(NamedTuple):
    violations: int
    closest: float  # as a share of the separation
    stranded: int  # drones that did not get home


class Return(NamedTuple):
    violations: int
    off_pad: float  # m, for the drone that ends furthest from its own
    seconds: float  # from the order until the last has landed


def judge(flight: Flight, yardstick: float, since: float) -> Quality:
    """Take the lowest H from `since` on."""
    late = flight.pose_time >= flight.pose_time[-1] - 20
    steps, span = np.diff(flight.poses[late], axis=0), np.ptp(flight.pose_time[late])
    return Quality(
        share=flight.objective[flight.time >= since - 1e-6].min() / yardstick,
        speed=np.nanmean(np.linalg.norm(steps[..., :3], axis=-1).sum(axis=0)) / span,
        turn=np.nanmean(np.abs(steps[..., 3]).sum(axis=0)) / span,
        violations=flight.summary["violation_count"],
    )


def against_best(keys: sites.Keys, since: float) -> Quality:
    scenario = load_scenario(keys)
    mission = scenario.mission
    room = mission.airspace.room_at(mission.drones[0].pose.xy)
    best = central_optimum(mission.ground, mission.sensors, room, starts=48, steps=200)
    return judge(simulate(scenario), evaluate(scenario, best).objective, since)


def reference(seed: int) -> Quality:
    """Fly the reference sites in turn: clean, then on a rough link, then with a failure."""
    condition, site = divmod(seed % 9, 3)
    keys, best = sites.reference(sites.REFERENCES[site])
    if condition == 0:
        return judge(simulate(load_scenario(keys)), best, 180)
    if condition == 1:
        return judge(simulate(load_scenario(sites.rough(keys))), best, 300)
    return after_a_failure(keys)


def clean(seed: int) -> Quality:
    return against_best(sites.site(seed), 180)


def unusual(seed: int) -> Quality:
    return against_best(sites.unusual(seed), 300)


def rough(seed: int) -> Quality:
    return against_best(sites.rough(sites.site(seed)), 300)


def wall(seed: int) -> Quality:
    return against_best(sites.walled(seed), 300)


def failure(seed: int) -> Quality:
    return after_a_failure(sites.site(seed))


def after_a_failure(keys: sites.Keys) -> Quality:
    """Fail the most valuable drone at 150 s, and compare with a fleet that never had it."""
    before = simulate(load_scenario(keys), 150)
    mission = before.scenario.mission
    poses, everyone = before.poses[-1], np.arange(len(mission.drones))

    def without(index: int) -> float:
        rest = everyone != index
        return measure(mission.ground, mission.sensors, everyone[rest], poses[rest]).objective

    name = mission.names[min(everyone, key=without)]
    fewer = keys | {"agents": [agent for agent in keys["agents"] if agent["name"] != name]}
    failing = keys | {"simulation": keys["simulation"] | {"events": [{"time": 150, "fail": name}]}}
    yardstick = simulate(load_scenario(fewer)).summary["objective"]
    return judge(simulate(load_scenario(failing)), yardstick, 300)


def traffic(seed: int) -> Safety:
    """Fly a mission with no-fly zones and faults, or, for two seeds in five, an encounter."""
    if seed % 5 >= 2:
        scenario = load_scenario(sites.cluttered(seed))
        summary = simulate(scenario).summary
        closest = summary["closest_approach"] / scenario.mission.limits.separation
        return Safety(summary["violation_count"], closest, 0)
    keys, starts = sites.encounter(seed)
    scenario = load_scenario(keys)
    mission = scenario.mission
    fleet, metrics = Fleet(mission, scenario.simulation), Metrics(mission, True, 0.0)
    fleet.vehicles.poses[:] = starts
    fleet.advance()
    for agent in fleet.agents.values():
        agent.obey(Order.HOME, fleet.time)
    for frame in fleet.frames(scenario.simulation.duration):
        phases = [agent.phase for agent in fleet.agents.values()]
        metrics.add(frame, phases)
        if set(phases) <= {Phase.LANDING, Phase.LANDED}:
            break
    away = np.linalg.norm(frame.poses[:, :2] - [d.pose[:2] for d in mission.drones], axis=1)
    stranded = int((away > mission.limits.separation).sum())
    return Safety(
        metrics.violation_count, metrics.closest_approach / mission.limits.separation, stranded
    )


def fly_home(keys: sites.Keys) -> Return:
    scenario = load_scenario(keys)
    mission, ordered = scenario.mission, scenario.simulation.orders[-1].time
    metrics = Metrics(mission, True, 0.0)
    for frame in Fleet(mission, scenario.simulation).frames(scenario.simulation.duration):
        metrics.add(frame, frame.phases)
        if set(frame.phases) == {Phase.LANDED}:
            break
    off = np.linalg.norm(frame.poses[:, :3] - [d.pose[:3] for d in mission.drones], axis=1)
    return Return(metrics.violation_count, off.max(), frame.time - ordered)


def home(seed: int) -> Return:
    """The first two are 16 drones on a 10 m grid and 21 on a 7 m one. Every fourth link is bad."""
    keys = sites.pad_block(seed, *{0: (16, 10), 1: (21, 7), 2: (40, 6)}.get(seed, ()))
    return fly_home(sites.rough(keys) if seed % 4 == 3 else keys)


SUITES: dict[str, tuple[Callable[[int], Quality | Safety | Return | safety.Outcome], int]] = {
    "home": (home, 16),
    "reference": (reference, 9),
    "clean": (clean, 24),
    "unusual": (unusual, 16),
    "rough": (rough, 12),
    "wall": (wall, 12),
    "failure": (failure, 12),
    "traffic": (traffic, 200),
    "wide": (safety.wide, 1000),
}
USUAL = [name for name in SUITES if name != "wide"]  # which takes longer than all the rest


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", default=USUAL, help=", ".join(SUITES))
    parser.add_argument("--count", type=int, help="missions in each suite")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--each", action="store_true", help="print every mission")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="processes at once")
    arguments = parser.parse_args()
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for name in arguments.suites:
            mission, count = SUITES[name]
            seeds = range(arguments.first, arguments.first + (arguments.count or count))
            results = []
            for seed, result in zip(seeds, pool.map(mission, seeds), strict=True):
                results.append(result)
                if arguments.each:
                    print(name, seed, *(f"{value:.4g}" for value in result), flush=True)
            print(f"{name}: {len(results)} missions; lowest, median and highest of")
            for field, values in zip(result._fields, np.array(results).T, strict=True):
                low, middle, high = np.percentile(values, [0, 50, 100])
                print(f"  {field:<11}{low:10.4g}{middle:10.4g}{high:10.4g}", flush=True)


if __name__ == "__main__":
    main()
