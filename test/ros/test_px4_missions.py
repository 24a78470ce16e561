"""Each kind of mission on real PX4 firmware. These take twenty minutes."""

import json
import signal

import numpy as np
import pytest

from support.firmware import BUILD, NAMES, clocks, needs_px4, px4, site_of, start, tracks
from support.hill import hill, hill_keys
from uav_coverage import load_scenario, simulate
from uav_coverage.px4.sitl import sih_programs

pytestmark = needs_px4


def test_the_papers_law_raises_h_with_no_violation(graph, tmp_path):
    control = {"law": "paper", "filter": True, "gains": {"xy": 0.02, "z": 0.02, "yaw": 2e-5}}
    out = tmp_path / "out"
    run = start(graph, out, 60, site_of(tmp_path, 3, control=control))
    graph.until_phase("covering", *NAMES[:3], timeout=150)
    early = graph.until(graph.objective, "H")
    assert run.wait(300) == 0
    summary = json.loads((out / "summary.json").read_text())
    print(f"H {early:.0f} on reaching the band, and {summary['objective']:.0f} at 60 s")
    assert summary["objective"] > early > 0
    assert summary["violations"] == []


# N/(m/s), on 1 kg: what PX4's estimator assumes of a multirotor, and its simulator's default.
@pytest.mark.parametrize("drag", ["0.15", "1.0"])
def test_a_patrol_keeps_the_ground_as_fresh_as_offline(graph, tmp_path, drag):
    out, more = tmp_path / "out", {"control": {"law": "patrol"}, "patrol": {"altitude": 15}}
    site = site_of(tmp_path, 3, **more)
    offline = simulate(load_scenario(site), 240).summary["mean_age"]
    run = start(graph, out, 240, site, PX4_PARAM_SIH_KDV=drag)
    graph.until_phase("covering", *NAMES[:3], timeout=150)
    before = clocks(0)
    graph.until_phase("landing", NAMES[0], timeout=300)
    theirs, ours = clocks(0) - before
    assert run.wait(200) == 0
    summary = json.loads((out / "summary.json").read_text())
    print(
        f"mean age {summary['mean_age']:.1f} s, and offline {offline:.1f} s;",
        f"PX4 ran at {theirs / ours:.3f} of real time",
    )
    assert summary["mean_age"] == pytest.approx(offline, rel=0.15)
    assert summary["violations"] == []


def test_three_drones_keep_the_band_over_a_hill(graph, tmp_path):
    out, band = tmp_path / "out", {"min": 10, "max": 30}
    site = site_of(tmp_path, 3, altitude=band, **hill_keys(tmp_path))
    run = start(graph, out, 600, site)
    graph.until_phase("covering", *NAMES[:3], timeout=150)
    graph.until(lambda: max(hill(*graph.position(n)[:2]) for n in NAMES[:3]) > 20, "the top", 120)
    assert graph.call("/coverage/home").success  # the simulator's ground is level
    graph.until_phase("landed", *NAMES[:3], timeout=200)
    run.signal(signal.SIGINT)
    run.wait()
    flown = []
    for _, x, y, z, _ in (track.T for track in tracks(out).values()):
        away = np.hypot(x - x[0], y - y[0]) > 5
        flown += list((z - hill(x, y))[away])
    print(f"{min(flown):.1f} to {max(flown):.1f} m above the ground")
    assert band["min"] <= min(flown) <= max(flown) <= band["max"]
    assert json.loads((out / "summary.json").read_text())["violations"] == []


def test_a_relief_a_reboot_the_clearance_and_a_second_sortie(graph, tmp_path):
    """The test starts PX4 itself, as a user may, so that it can pull a battery."""
    out, region = tmp_path / "out", {"polygon": [[0, 0], [60, 0], [60, 50], [0, 50]]}
    stage = {"gaussians": [{"center": [40, 35], "sigma": 15, "weight": 4}]}  # away from the pads
    more = {"region": region, "altitude": {"min": 8, "max": 16}, "density": stage}
    site = site_of(tmp_path, 2, relief={"aloft": 1}, **more)
    battery = {"PX4_PARAM_SIM_BAT_DRAIN": "180", "PX4_PARAM_SIM_BAT_MIN_PCT": "0"}
    programs = sih_programs(load_scenario(site), BUILD, tmp_path)

    def power_up(index):
        return graph.start(programs[index].command, **programs[index].environment, **battery)

    def phases():
        return [graph.status(name).get("phase") for name in NAMES[:2]]

    autopilots = [power_up(0), power_up(1)]
    run = graph.command("run", site, "--vehicle", "px4", "--start", "--duration", 900, "--out", out)
    graph.until(lambda: "covering" in phases(), "the first sortie", 150)
    first = phases().index("covering")
    tired, spare = NAMES[first], NAMES[1 - first]
    graph.until_phase("homing", tired, timeout=200)
    assert graph.status(spare)["phase"] == "covering"
    graph.until_phase("landed", tired, timeout=120)

    graph.until(lambda: "Disarmed" in autopilots[first].output, "it to disarm")
    autopilots[first].signal(signal.SIGKILL)
    graph.until_diagnostic(f"{tired}: px4 bridge", "no link")
    rebooted = power_up(first)
    graph.until(lambda: "Ready for takeoff" in rebooted.output, "PX4 to boot")
    graph.until_phase("homing", spare, timeout=200)  # with nobody to take its place
    assert "Armed by" not in rebooted.output
    assert "cleared" in graph.status(tired)["refusal"]

    assert graph.command("clear", "--name", tired).wait() == 0
    graph.until_phase("covering", tired, timeout=90)
    assert "Offboard" in px4(first, "commander", "status")
    graph.until_phase("landed", spare, timeout=120)
    run.signal(signal.SIGINT)
    run.wait()
    summary = json.loads((out / "summary.json").read_text())
    print(summary["sorties"], {k: v for k, v in summary.items() if "est" in k})
    assert [sortie["agent"] for sortie in summary["sorties"]] == [tired, spare, tired]
    assert summary["lowest_landing_charge"] >= 0.1
    assert summary["violations"] == []
