"""Every law, relief, terrain, zones, bad links and failures, drawn at random together.

Each mission ends with an order to go home: `make missions ARGS=wide`.
"""

import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely

from benchmarks import sites
from benchmarks.laws import PAPER_GAINS
from uav_coverage import load_scenario
from uav_coverage.fleet.lifecycle import FLYING
from uav_coverage.report.metrics import Metrics
from uav_coverage.sim.fleet import Fleet

LAWS = ("field", "patrol", "lloyd", "paper")
TIME_TO_GET_HOME = 300.0


class Outcome(NamedTuple):
    violations: int
    closest: float  # as a share of the separation
    stranded: int  # drones that are not on their own pads in the end
    charge: float  # the least that any drone had


def mission(seed: int, folder: Path) -> sites.Keys:
    """A small site, so that drones, slopes and zones meet often."""
    random, keys = np.random.default_rng([seed, 6]), sites.site(seed)
    small = sites.scaled(keys, random.uniform(0.45, 0.7), 1)
    keys |= {"region": small["region"], "density": small["density"]}
    _, _, width, height = shapely.Polygon(keys["region"]["polygon"]).bounds
    count, spacing = int(random.integers(3, 6)), random.uniform(9, 14)
    names = [f"uav{k + 1}" for k in range(count)]
    keys["agents"] = [
        {"name": name, "pose": [8 + spacing * (k % 3), 6 + spacing * (k // 3), 0, 0]}
        for k, name in enumerate(names)
    ]
    keys["altitude"] = {"min": 15, "max": 60}
    keys["control"] = {"law": LAWS[seed % 4], "gains": PAPER_GAINS, "filter": True}
    if seed % 4 == 1:
        keys["patrol"] = {"altitude": random.uniform(25, 40)}
    keys["limits"] = {"speed": random.choice([4, 8, 12]), "separation": random.choice([3, 5, 7])}
    keys["no_fly"] = []
    for radius in random.uniform(5, 20, random.integers(0, 4)):
        centre = [random.uniform(50 + radius, width), random.uniform(0, height)]
        keys["no_fly"].append({"circle": {"center": centre, "radius": radius}})
    simulation = {"lag": random.choice([0, 0.3, 0.65, 0.8]), "seed": seed}
    simulation |= {key: value for key, value in sites.ROUGH_LINK.items() if random.random() < 0.4}
    ends = random.uniform(25, 50)
    if random.random() < 0.25:
        keys["relief"], ends = (
            {"aloft": count - int(random.integers(1, 3)), "unattended": True},
            150,
        )
        simulation["battery"] = {"endurance": 260, "turnaround": 20, "spread": 0.2}
    events = [{"time": ends, "order": "home"}]
    if random.random() < 0.4:
        name, fails = str(random.choice(names)), random.uniform(5, ends - 8)
        events.append({"time": fails, "fail": name})
        if random.random() < 0.5:
            events.append({"time": random.uniform(fails + 4, ends - 2), "join": name})
    keys["simulation"] = simulation | {"duration": ends + TIME_TO_GET_HOME, "events": events}
    return (
        sites.hills(seed, keys, folder, random.uniform(10, 35)) if random.random() < 0.3 else keys
    )


def wide(seed: int) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        scenario = load_scenario(mission(seed, Path(folder)))
    site, settings = scenario.mission, scenario.simulation
    fleet, metrics, charge = Fleet(site, settings), Metrics(site, True, 0.0), 1.0
    for frame in fleet.frames(settings.duration):
        metrics.add(frame, frame.phases)
        charge = charge if frame.charges is None else min(charge, frame.charges[frame.agents].min())
        if frame.time > settings.orders[-1].time and frame.phases and not FLYING & {*frame.phases}:
            break
    pads = np.array([site.in_map(site.drones[index].pose)[:3] for index in frame.agents])
    stranded = int((np.linalg.norm(frame.poses[:, :3] - pads, axis=1) > 1.5).sum())
    closest = metrics.closest_approach / site.limits.separation
    return Outcome(metrics.violation_count, closest, stranded, charge)
