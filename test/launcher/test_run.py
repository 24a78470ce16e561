"""`uav-coverage run`, with every node a real process on real DDS."""

import csv
import json
import math
import signal

import pytest

from support.graph import small_site
from support.processes import wait_until
from support.scenarios import save

from geometry_msgs.msg import TwistStamped  # isort: skip
from visualization_msgs.msg import MarkerArray  # isort: skip


def test_case_three_converges_with_eight_agent_processes(graph, tmp_path):
    run = graph.command("run", "paper_case3", "--out", tmp_path)
    run.wait_for_output("flying")
    assert sum("agent" in child.cmdline() for child in run.children()) == 8
    assert run.wait() == 0
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["duration"] == pytest.approx(20, abs=0.5)
    assert summary["objective"] >= 3.05
    assert not run.children()


def test_agents_outlive_the_monitor_and_its_death_is_named(graph, tmp_path):
    path = save(tmp_path, small_site(2))
    run = graph.command("run", path, "--duration", "600", "--out", tmp_path)
    markers = graph.heard(MarkerArray, "/coverage/markers", 1)  # reliable, as RViz is
    graph.until(lambda: markers and any(m.ns == "cells" for m in markers[-1].markers), "cells")
    graph.until(lambda: graph.objective() > 0, "H")

    run.child("monitor").send_signal(signal.SIGSEGV)
    run.wait_for_output("/coverage/monitor died")
    assert "in run_node" in run.output  # it says where
    before = graph.position("uav1")
    graph.until(lambda: math.dist(graph.position("uav1"), before) > 1, "uav1 to fly on")
    assert graph.fresh(TwistStamped, "/uav2/cmd_vel")[0].header.frame_id == "map"

    second = graph.command("run", path, "--out", tmp_path / "second")
    assert second.wait() == 2
    assert "uav1, uav2 already live" in second.output
    run.signal(signal.SIGINT)
    assert run.wait() == 1


@pytest.mark.parametrize(("crashes", "status"), [(1, 0), (2, 1)])
def test_a_node_that_crashes_before_the_flight_gets_one_more_chance(
    graph, tmp_path, crashes, status
):
    run = graph.command("run", save(tmp_path, small_site(1)), "--duration", 1, "--out", tmp_path)
    run.wait_for_output("started 3 nodes")
    run.child("agent").send_signal(signal.SIGSEGV)
    run.wait_for_output("/uav1/agent crashed before the flight (signal 11)")
    if crashes == 2:
        run.child("agent").send_signal(signal.SIGSEGV)
    assert run.wait() == status
    assert ("/uav1/agent died (signal 11)" in run.output) is (crashes == 2)
    assert (tmp_path / "summary.json").exists() is (crashes == 1)


def test_ctrl_c_stops_every_process_and_keeps_the_flight(graph, tmp_path):
    run = graph.command("run", save(tmp_path, small_site(2)), "--out", tmp_path)
    graph.until_phase("covering", "uav1", "uav2")
    run.signal(signal.SIGINT)
    assert run.wait() == 130
    assert not run.children()
    assert "Traceback" not in run.output
    rows = list(csv.DictReader((tmp_path / "trajectory.csv").read_text().splitlines()))
    assert (rows[0]["time"], float(rows[0]["z"])) == ("0.0", 0)
    assert float(rows[-1]["z"]) > 1
    assert [row["time"] for row in rows[::2]] == [row["time"] for row in rows[1::2]]
    assert (tmp_path / "report.html").exists()


def test_no_node_outlives_a_run_that_is_killed(graph, tmp_path):
    run = graph.command("run", save(tmp_path, small_site(1)), "--out", tmp_path)
    run.wait_for_output("started 3 nodes")
    assert len(run.children()) == 3
    run.process.kill()
    wait_until(lambda: not run.children(), "the nodes to end", 20)
