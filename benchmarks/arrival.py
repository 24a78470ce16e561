"""How soon a scattered fleet arrives, and what Gaussians cost: `python -m benchmarks.arrival`."""

import argparse

import numpy as np
import yaml

from benchmarks import sites
from benchmarks.timing import timed
from uav_coverage import load_scenario, simulate


def scattered(seed: int) -> sites.Keys:
    """Return 32 drones and 32 Gaussians on a square kilometre. Seed 0 is the one in test/data."""
    keys, random = (
        yaml.safe_load((sites.DATA / "scattered.yaml").read_text()),
        np.random.default_rng(seed),
    )
    if seed:
        for peak in keys["density"]["gaussians"]:
            peak["center"] = random.uniform(0, 1024, 2).tolist()
        for agent, cell in zip(keys["agents"], random.permutation(100 * 100), strict=False):
            agent["pose"][:2] = 10.0 * (cell % 100) + 10, 10.0 * (cell // 100) + 10
    return keys


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("seeds", nargs="*", type=int, default=[0, 1, 2])
    parser.add_argument("--cost", action="store_true", help="time 60 s against even ground instead")
    arguments = parser.parse_args()
    for seed in arguments.seeds:
        keys = scattered(seed)
        if arguments.cost:
            peaked, even = timed(keys, 60)[1], timed(keys | {"density": {}}, 60)[1]
            print(f"{seed}: {peaked / even:.2f} times the CPU; {peaked:.1f} s against {even:.1f} s")
            continue
        flight = simulate(load_scenario(keys))
        final, flown = flight.summary["objective"], flight.summary["distance_flown"]
        early, late = np.interp([60, 120], flight.time, flight.objective) / final
        text = f"{early:.1%} at 60 s, {late:.1%} at 120 s of {final:,.0f}; {flown / 1e3:.1f} km"
        print(f"{seed}: {text}; {flight.summary['violation_count']} violations", flush=True)
