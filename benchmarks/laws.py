"""The built-in laws side by side on the reference sites: `python -m benchmarks.laws`."""

import numpy as np

from benchmarks import sites
from uav_coverage import load_scenario, simulate

PAPER_GAINS = {"xy": 0.05, "z": 0.02, "yaw": 1e-4}

if __name__ == "__main__":
    print("site, law: share of the best known H at 60 s and at 300 s; km flown; violations")
    for name in sites.REFERENCES:
        keys, best = sites.reference(name)
        site = load_scenario(keys | {"control": {"gains": PAPER_GAINS}})
        for law in ("field", "lloyd", "paper"):
            flight = simulate(site, law=law)
            early, late = np.interp([60, 300], flight.time, flight.objective) / best
            flown, broken = flight.summary["distance_flown"], flight.summary["violation_count"]
            print(f"{name}, {law}: {early:.1%} {late:.1%} {flown / 1e3:.1f} {broken}", flush=True)
