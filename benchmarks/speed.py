"""Speed and scale, as ratios measured in one run: `make bench`."""

import argparse
import os
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np

from benchmarks import sites, workload
from uav_coverage import evaluate, load_scenario, simulate
from uav_coverage.objective.gradient import measure
from uav_coverage.objective.local_gradient import Neighbourhood, slopes
from uav_coverage.report.recording import Recording
from uav_coverage.sim.fleet import Fleet


def race(*entrants: Callable[[], object], rounds: int = 15) -> list[float]:
    """Time them in turn, so that a busy machine slows all alike, and return each one's median."""
    times = np.zeros((rounds, len(entrants)))
    for lap, which in np.ndindex(times.shape):
        entrants[which]()  # warms the caches
        began = time.perf_counter()
        entrants[which]()
        times[lap, which] = time.perf_counter() - began
    return np.median(times, axis=0).tolist()


def show(label: str, ratio: float, detail: str) -> None:
    print(f"{label:<58}{ratio:7.1f}×   {detail}", flush=True)


def gradients() -> None:
    for camera, peaks in (("rectangles", 0), ("ellipses", 0), ("rectangles", 3)):
        _gradients(camera, peaks)


def _gradients(camera: str, peaks: int) -> None:
    keys = workload.fleet(100, "paper", camera, peaks)
    scenario, label = load_scenario(keys), f"{camera}{' on Gaussians' * bool(peaks)}"
    mission, poses = scenario.mission, np.array([agent["pose"] for agent in keys["agents"]])
    baseline = workload.Baseline(
        keys, mission.drones[0].sensor.footprint.outline(workload.CURVE_POINTS) / 20
    )

    def ours() -> np.ndarray:
        return measure(mission.ground, mission.sensors, np.arange(100), poses).gradient

    error = np.abs(ours() - baseline.gradients(poses)).max(axis=0) / np.abs(ours()).max(axis=0)
    assert error.max() < 0.05, "the baseline must compute the same thing"
    groups = [
        [mission.index[n] for n in (a.name, *a.neighbours)] for a in evaluate(scenario).agents
    ]
    views = [Neighbourhood(group, poses[group].ravel().tolist()) for group in groups]
    with tempfile.TemporaryDirectory() as out, Recording(scenario, Path(out)) as recording:
        frames = Fleet(mission, scenario.simulation).frames(1e3)
        theirs, batch, ten_steps, their_one, our_one = race(
            lambda: baseline.gradients(poses),
            ours,
            lambda: [recording.add(next(frames)) for _ in range(10)],
            lambda: [baseline.gradients(poses[group], only=0) for group in groups],
            lambda: [slopes(mission.ground, mission.sensors, [view]) for view in views],
        )
    print(f"{label}: {np.mean([len(group) - 1 for group in groups]):.1f} neighbours each")
    show(
        "  gradients of 100 agents",
        theirs / batch,
        f"{batch * 1e3:.2f} ms against {theirs * 1e3:.0f} ms",
    )
    show(
        "  a whole simulate step of 100 agents",
        theirs / ten_steps * 10,
        f"{ten_steps * 100:.2f} ms",
    )
    show(
        "  one agent's gradient",
        their_one / our_one,
        f"{our_one * 10:.2f} ms against {their_one * 10:.2f} ms",
    )


def scale() -> None:
    for law in ("paper", "field"):
        small, large = (_step_cost(count, law) for count in (100, 1000))
        show(
            f"law: {law}, time per step, 1,000 agents against 100",
            large[0] / small[0],
            f"{large[0] * 1e3:.0f} ms against {small[0] * 1e3:.1f} ms",
        )
        show(
            f"law: {law}, peak memory, likewise",
            large[1] / small[1],
            f"{large[1] / 1e6:.1f} MB against {small[1] / 1e6:.1f} MB",
        )


def _step_cost(count: int, law: str, seconds: float = 4.0) -> tuple[float, int]:
    """These first seconds are the busiest: under `field` every drone is searching."""

    def fly(duration: float) -> float:
        scenario = load_scenario(workload.fleet(count, law))
        with Recording(scenario, None) as recording:
            began = time.process_time()
            for frame in Fleet(scenario.mission, scenario.simulation).frames(duration):
                recording.add(frame)
            return (time.process_time() - began) / (duration * 10)

    step = min(fly(seconds) for _ in range(3 if count == 100 else 1))
    tracemalloc.start()
    fly(1.0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return step, peak


def offline() -> None:
    scenario = load_scenario(sites.reference("field")[0])
    with tempfile.TemporaryDirectory() as out:
        bare, whole = race(
            lambda: simulate(scenario), lambda: simulate(scenario, out=out), rounds=1
        )
    show("300 s of `field`, 8 drones, against real time", 300 / bare, f"{bare:.1f} s")
    show("  with the report and the trajectory written", 300 / whole, f"{whole:.1f} s")


def outline() -> None:
    """A wavy ring 10 km across, with the fleet in its middle."""

    def keys(vertices: int) -> dict:
        angles = np.linspace(0, 2 * np.pi, vertices, endpoint=False)
        ring = (5000 + 20 * np.sin(20 * angles)) * np.exp(1j * angles)
        area = {"polygon": np.c_[ring.real, ring.imag].tolist()}
        return workload.fleet(8, "field") | {"region": area, "fence": area}

    short, long, tenth = keys(100), keys(10_000), keys(1000)
    quick, slow = race(lambda: load_scenario(tenth), lambda: load_scenario(long), rounds=5)
    show("loading 10,000 vertices against 1,000", slow / quick, f"{slow * 1e3:.0f} ms")
    fleets = [Fleet(s.mission, s.simulation) for s in map(load_scenario, (short, long))]
    quick, slow = race(*(lambda f=fleet: list(f.frames(1.0)) for fleet in fleets))
    show("a step far inside 10,000 vertices against 100", slow / quick, f"{slow * 100:.1f} ms")


def graph() -> None:
    from benchmarks.graph import load_on

    for count in (8, 24, 40):
        with ProcessPoolExecutor(1) as fresh:  # DDS does not forget one fleet's ports for the next
            load = fresh.submit(load_on, count).result()
        if count == 8:
            few = load
        detail = f"{load.cpu:.1%} of a core; {load.on_time:.1%} of commands within 1.5 periods"
        if load.stolen >= 0.01:
            detail += f"; the host took {load.stolen:.0%} of the cores"
        show(f"CPU of one agent among {count} against among 8", load.cpu / few.cpu, detail)


PARTS = {part.__name__: part for part in (gradients, scale, offline, outline, graph)}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", default=list(PARTS), help=", ".join(PARTS))
    for name in parser.parse_args().parts:
        PARTS[name]()
