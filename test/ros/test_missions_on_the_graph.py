"""A patrol and a relief on the real graph."""

import json
import signal

from support.graph import latched, small_site
from support.scenarios import save
from uav_coverage import load_scenario, simulate

from nav_msgs.msg import OccupancyGrid  # isort: skip


def test_a_patrol_keeps_the_offline_mean_age_and_shows_the_ages(graph, tmp_path):
    site = small_site(2, control={"law": "patrol"}, patrol={"altitude": 6})
    run = graph.command("run", save(tmp_path, site), "--duration", 40, "--out", tmp_path)
    maps = graph.heard(OccupancyGrid, "/coverage/ages", latched())
    graph.until(lambda: maps and len(set(maps[-1].data)) > 20, "ground of many ages", 90)
    assert run.wait(150) == 0
    live = json.loads((tmp_path / "summary.json").read_text())
    offline = simulate(load_scenario(site), 40).summary
    print(f"mean age {live['mean_age']:.2f} s; offline {offline['mean_age']:.2f} s")
    assert live["mean_age"] < 1.15 * offline["mean_age"]
    assert live["violations"] == []


def test_a_spare_relieves_a_drone_which_then_waits_to_be_cleared(graph, tmp_path):
    site = small_site(2, relief={"aloft": 1})
    site["agents"][1]["pose"][0] = 16
    site["simulation"]["battery"] = {"endurance": 75, "turnaround": 2}
    path = save(tmp_path, site)
    recorder = graph.start_node("recorder", path, out=str(tmp_path / "out"))
    graph.start_node("simulator", path)
    for name in ("uav1", "uav2"):
        graph.start_node("agent", path, name, name=name, autostart=True)
    graph.until(lambda: graph.status("uav2"), "the spare's status")
    graph.until_diagnostic("uav2: relief", "uav1 is due next")
    graph.until(lambda: graph.status("uav1").get("relief") == "leaving", "the handover")
    assert graph.status("uav2")["relief"] == "working"
    graph.until_diagnostic("uav2: relief", "to be cleared: uav1")
    recorder.signal(signal.SIGINT)
    assert recorder.wait() == 0
    sorties = json.loads((tmp_path / "out" / "summary.json").read_text())["sorties"]
    assert [sortie["agent"] for sortie in sorties] == ["uav1", "uav2"]
    assert "skipped" in graph.call("/uav1/start").message
    assert graph.call("/uav1/clear").success
    graph.until_phase("takeoff", "uav1")
