"""Real Gazebo and real PX4 under the real `ros2 launch`, judged by Gazebo's true poses.

GAZEBO_SCENARIO names another scenario to fly, such as `demo`.
"""

import json
import math
import os
import shutil
import signal

import numpy as np
import pytest
import shapely
import yaml

from support.gazebo import Gazebo, closest_approach, highest_rates
from support.hill import hill_keys
from support.scenarios import DATA, save
from uav_coverage import load_scenario, simulate

pytestmark = [
    pytest.mark.skipif(not shutil.which("gz"), reason="Gazebo is not installed"),
    pytest.mark.skipif("PX4_BUILD" not in os.environ, reason="PX4_BUILD does not name a build"),
]
SEATTLE = {"latitude": 47.62, "longitude": -122.35}  # where the declination is 15°
NAMED = os.environ.get("GAZEBO_SCENARIO")
PATIENCE = 2400  # s; on two cores eight vehicles run at a fraction of real time


def three_drones(folder, ground):
    keys = yaml.safe_load((DATA / "px4_site.yaml").read_text())
    more = {"agents": keys["agents"][:3], "origin": SEATTLE}
    if ground == "hill":  # wide enough for the pads to stand on its slope
        more |= hill_keys(folder, sigma=60.0) | {"altitude": {"min": 10, "max": 30}}
    return save(folder, keys | more | {"simulation": keys["simulation"] | {"duration": 60}})


@pytest.mark.parametrize("ground", ["named"] if NAMED else ["level", "hill"])
def test_a_fleet_covers_survives_a_pause_and_comes_home(launch, graph, tmp_path, ground):
    source = NAMED or three_drones(tmp_path, ground)
    site, out = load_scenario(source), tmp_path / "out"
    mission, names, offline = site.mission, site.mission.names, simulate(site).summary["objective"]
    arguments = {"scenario": source, "px4_dir": os.environ["PX4_BUILD"], "headless": "true"}
    program = launch("gazebo.launch.py", out=out, **arguments)

    def until(condition, what):
        graph.until(lambda: program.process.poll() is not None or condition(), what, PATIENCE)
        assert program.process.poll() is None

    def all_are(phase):
        return all(graph.status(name).get("phase") == phase for name in names)

    def ready(name):
        status = graph.status(name)
        return status.get("refusal") == "" and {name, *status["hears"].split(",")} >= set(names)

    until(lambda: all(map(ready, names)), "every drone to be ready")
    server = next(c for c in program.children() if " ".join(c.cmdline()).count("gz sim -r"))
    gazebo = graph.enter_context(Gazebo(server))
    until(lambda: gazebo.time, "Gazebo's poses")
    yaw = graph.yaw(names[0])
    heading_error = math.remainder(yaw - gazebo.track(0)[-1, 4], math.tau)
    assert graph.command("start").wait() == 0
    began = gazebo.time

    until(lambda: gazebo.time > began + 15, "the fleet to be under way")
    gazebo.pause(True)
    graph.until_diagnostic("clock", "paused")
    gazebo.pause(False)
    until(lambda: gazebo.time > began + site.simulation.duration, "the fleet to settle")
    until(lambda: graph.objective() >= 0.975 * offline or gazebo.time > began + 180, "H to rise")
    assert all_are("covering")
    share = graph.objective() / offline
    assert graph.command("home").wait() == 0
    ordered = gazebo.time
    until(lambda: all_are("landed") or gazebo.time > ordered + 300, "the landing")
    assert all_are("landed")
    tracks = [gazebo.track(index) for index in range(len(names))]
    np.savez(tmp_path / "true_tracks.npz", *tracks)  # to look into a failure
    program.signal(signal.SIGINT)
    assert program.wait() == 0
    assert not program.children()

    summary, rates = (
        json.loads((out / "summary.json").read_text()),
        list(map(highest_rates, tracks)),
    )
    true = {limit: max(each[limit] for each in rates) for limit in rates[0]}
    closest, ends = closest_approach(tracks, mission), [complex(*t[-1, 1:3]) for t in tracks]
    misses = [abs(end - d.pose.xy) for end, d in zip(ends, mission.drones, strict=True)]
    print(
        f"share {share:.3f} after {ordered - began:.0f} s,",
        f"heading error {math.degrees(heading_error):.1f}°, closest "
        f"{closest:.1f} m, home in {gazebo.time - ordered:.0f} s and {max(misses):.2f} m off;",
        *(f"{k} {summary[f'highest_{k}']:.3f} (truly {v:.3f})" for k, v in true.items()),
    )
    assert "of real time" in program.output
    assert abs(math.degrees(heading_error)) < 3
    assert share >= 0.97
    assert max(misses) < 1.5
    assert summary["violations"] == []
    assert closest >= mission.limits.separation
    for limit, value in true.items():
        assert value <= getattr(mission.limits, limit)
        assert summary[f"highest_{limit}"] == pytest.approx(value, rel=0.05)
    for track, drone in zip(tracks, mission.drones, strict=True):
        assert shapely.intersects_xy(mission.airspace.free, track[:, 1], track[:, 2]).all()
        heights = mission.rows_above_ground(track[track[:, 0] < ordered, 1:])[:, 2]
        band = drone.sensor.band
        assert band.min <= heights[np.argmax(heights >= band.min) :].min()
        assert heights.max() <= band.max
