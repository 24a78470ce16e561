"""Flights over seeded hills against the same on flat ground: `python -m benchmarks.terrain`."""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks import sites
from benchmarks.timing import timed

sys.path.append(str(sites.DATA.parent))
from support import hills

BUSY = 45  # s in which neither fleet rests, so that both simulate every step


def compare(seed: int, law: str, folder: Path) -> str:
    """Odd seeds have noise, delay and loss."""
    keys = (
        sites.site(seed, ("field", "yard")[seed // 2 % 2]) if law == "field" else sites.estate(seed)
    )
    keys, duration = sites.rough(keys) if seed % 2 else keys, 120 if law == "field" else 600
    hilly = sites.hills(seed, keys, folder)
    (flat, flat_time), (flight, hill_time) = timed(keys, duration), timed(hilly, duration)
    above, summary = hills.above_ground(hilly, flight.poses), flight.summary
    above = above[np.maximum.accumulate(above >= 20)]
    text = f"{above.min():.1f} to {above.max():.1f} m up; {summary['violation_count']} violations; "
    step = timed(hilly, BUSY)[1] / timed(keys, BUSY)[1]
    text += f"{step:.2f} of the flat CPU for a step, {hill_time / flat_time:.2f} for the flight; "
    if law == "patrol":
        return text + f"mean age {summary['mean_age'] / flat.summary['mean_age']:.2f} of the flat"
    share, cast = (
        summary["objective"] / flat.summary["objective"],
        hills.cast(hilly, flight.poses[-1])[0],
    )
    return (
        text
        + f"H {share:.1%} of the flat, and {summary['objective'] / cast:.2%} of the ray caster's"
    )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("law", choices=("field", "patrol"))
    parser.add_argument("seeds", nargs="*", type=int, default=range(6))
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for seed in arguments.seeds:
            print(seed, compare(seed, arguments.law, Path(folder)), flush=True)
