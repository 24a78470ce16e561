"""A watch under relief against one on endless batteries: `python -m benchmarks.relief`."""

import argparse
from typing import NamedTuple

import numpy as np
import yaml

from benchmarks import sites
from uav_coverage import load_scenario, simulate

SETTLED = 180.0


class Watch(NamedTuple):
    lowest: float  # H, as a share of that on endless batteries
    mean: float  # likewise; on a patrol, the mean age as a multiple of theirs
    charge: float  # the least at a landing
    off_pad: float  # m, at the worst landing
    most_aloft: int  # over the number that should be working
    violations: int
    sorties: int


def endless(keys: sites.Keys) -> sites.Keys:
    simulation = {key: value for key, value in keys["simulation"].items() if key != "battery"}
    plain = {key: value for key, value in keys.items() if key != "relief"}
    return plain | {"agents": keys["agents"][: keys["relief"]["aloft"]], "simulation": simulation}


def judge(keys: sites.Keys, settled: float = SETTLED) -> Watch:
    flight = simulate(load_scenario(keys))
    summary, mission = flight.summary, flight.scenario.mission
    yardstick = simulate(load_scenario(endless(keys)), None if mission.patrol else settled).summary
    shares = flight.objective[flight.time >= settled] / yardstick["objective"]
    mean = summary["mean_age"] / yardstick["mean_age"] if mission.patrol else shares.mean()
    off = np.linalg.norm(flight.poses[..., :2] - [d.pose[:2] for d in mission.drones], axis=-1)
    down = flight.poses[..., 2] <= flight.poses[0, :, 2]
    return Watch(
        shares.min(),
        mean,
        summary["lowest_landing_charge"],
        off[down].max(),
        (~down).sum(axis=1).max() - mission.aloft,
        summary["violation_count"],
        len(summary["sorties"]),
    )


def watch(name: str) -> sites.Keys:
    keys = yaml.safe_load((sites.DATA / "all_day.yaml").read_text())
    if name == "rough":
        keys["simulation"] |= {"loss": 0.2}
        keys["simulation"]["battery"] |= {"spread": 0.2}
    elif name == "patrol":
        estate = yaml.safe_load((sites.DATA / "estate.yaml").read_text())
        keys = estate | {k: keys[k] for k in ("agents", "simulation")}
        keys["relief"] = {"aloft": 4, "unattended": True}
    elif name.isdigit():
        site = sites.site(int(name))
        keys |= {key: site[key] for key in ("region", "camera", "density") if key in site}
    return keys


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("watches", nargs="*", default=["all_day", "rough", "patrol", "1", "2"])
    parser.add_argument("--duration", type=float, default=3600)
    arguments = parser.parse_args()
    for name in arguments.watches:
        keys = watch(name)
        keys["simulation"]["duration"] = arguments.duration
        figures = judge(keys)._asdict().items()
        print(name, *(f"{key} {value:.4g}" for key, value in figures), sep="; ", flush=True)
